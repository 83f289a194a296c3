import type { IncomingMessage, ServerResponse } from 'node:http';
import { Call } from '../call';
import type { GraphQLRequest } from '../request';
import { shuttingDown, type Service } from '../service';
import type { Apollo } from './apollo';
import { corsMiddleware } from './cors';
import { Exchange } from './exchange';
import { addressReader, requestIdOf } from './headers';
import { requestReader } from './read';
import { refuseWith, replyWith } from './reply';
import { send } from './send';

export type Endpoint = (request: IncomingMessage, response: ServerResponse) => void;

/**
 * Answers GraphQL over HTTP. Apollo runs new operations and keeps persisted queries; an operation that keeps coming
 * back runs compiled, without Apollo. This needs nothing of Express.
 */
export function createEndpoint(service: Service, apollo: Apollo): Endpoint {
  const { settings, manifest } = service;
  const read = requestReader(settings.limits);
  const addressOf = addressReader(settings);
  const allowOrigin = corsMiddleware(settings);

  function allowed(request: GraphQLRequest): GraphQLRequest {
    return manifest ? { ...request, query: manifest.allow(request), hash: undefined } : request;
  }

  /** Undefined when Apollo has a hash to check or to ask about. */
  function knownText({ query, hash }: GraphQLRequest): string | undefined {
    if (hash === undefined) return query;
    return query === undefined ? apollo.persistedText(hash) : undefined;
  }

  async function answer(http: IncomingMessage, response: ServerResponse): Promise<void> {
    const call = new Call(service, {
      transport: 'http',
      address: addressOf(http),
      headers: http.headers,
      requestId: requestIdOf(http),
    });
    if (service.state !== 'serving') response.setHeader('Connection', 'close');
    try {
      if (service.state === 'stopped') throw shuttingDown();
      const exchange = new Exchange(http, call, allowed(await read(http, response)));
      const text = apollo.hasPlugins ? undefined : knownText(exchange.request);
      const runCompiled = text === undefined ? undefined : (await exchange.admit(text)).runCompiled;
      const reply = runCompiled
        ? replyWith(http, call, call.format(await runCompiled(true)))
        : await apollo.answer(exchange, response);
      await send(response, reply, exchange.mayCompress);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else await send(response, refuseWith(http, call, error), false);
    }
  }

  return (request, response) => {
    const start = (): void => void service.track(() => answer(request, response));
    if (request.headers.origin === undefined) start();
    else allowOrigin(request, response, start);
  };
}

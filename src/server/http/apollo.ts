import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
  HttpQueryError,
  type PluginDefinition,
} from 'apollo-server-core';
import { ApolloServer } from 'apollo-server-express';
import express, { type Router } from 'express';
import type { ExecutionResult, FormattedExecutionResult, GraphQLError, GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Admitted, Exchange } from './exchange';
import { PREFLIGHT_HEADERS } from './read';
import { refuseWith, replyWith, type Reply } from './reply';

const PERSISTED_BYTES = 16 * 1024 * 1024;
const BYTES_PER_ENTRY = 300;

/** The one place that knows Apollo Server. */
export interface Apollo {
  /** The text of an automatic persisted query, if a client has registered it here. */
  persistedText(hash: string): string | undefined;
  /** Settles when the request has been answered, whether or not the caller is still there. */
  handle(exchange: Exchange, response: ServerResponse): Promise<void>;
  stop(): Promise<void>;
}

interface Visit {
  exchange: Exchange;
  done: () => void;
}

function headersOf({ headers }: Reply): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)]));
}

/** Before it has a text, Apollo fails only on a hash that is unknown or that does not match the text. */
function persistedQueryFailure([error]: readonly GraphQLError[]): FormattedExecutionResult {
  const code = 'PERSISTED_QUERY_NOT_FOUND';
  if (error?.extensions.code === code) return { errors: [{ message: error.message, extensions: { code } }] };
  const message = '"sha256Hash" is not the SHA-256 of "query".';
  return { errors: [{ message, extensions: { code: 'BAD_USER_INPUT' } }] };
}

/* eslint-disable @typescript-eslint/require-await -- Apollo's hooks must return promises. */

/** Gives Apollo's pipeline the same checked documents, contexts and errors that the compiled path and sockets use. */
const trellisPlugin: PluginDefinition = {
  async requestDidStart({ context }) {
    const { exchange, done } = context as Visit;
    const { http, call } = exchange;
    let admitted: Admitted | undefined;
    let compiled: ExecutionResult | undefined;
    return {
      async didResolveSource(requestContext) {
        admitted = await exchange.admit(requestContext.source).catch((error: unknown) => {
          const reply = refuseWith(http, call, error);
          done();
          throw new HttpQueryError(reply.status, `${JSON.stringify(reply.result)}\n`, true, headersOf(reply));
        });
        Object.assign(requestContext, { document: admitted.operation.document, context: admitted.context });
      },
      async responseForOperation() {
        compiled = await admitted?.runCompiled?.();
        return compiled ? {} : null;
      },
      async willSendResponse({ errors, response }) {
        const result = admitted
          ? call.format(compiled ?? { errors, data: response.data })
          : persistedQueryFailure(errors ?? []);
        const reply = replyWith(http, call, result);
        Object.assign(response, { errors: result.errors, data: result.data });
        Object.assign(response.http ?? {}, {
          status: reply.status,
          headers: new Map(Object.entries(headersOf(reply))),
        });
        done();
      },
    };
  },
};

export async function startApollo(schema: GraphQLSchema): Promise<Apollo> {
  const visits = new WeakMap<IncomingMessage, Visit>();
  const persisted = new LRUCache<string, string>({
    maxSize: PERSISTED_BYTES,
    maxEntrySize: PERSISTED_BYTES / 16,
    sizeCalculation: (text) => 2 * text.length + BYTES_PER_ENTRY,
  });
  const server = new ApolloServer({
    schema,
    context: ({ req }) => visits.get(req) as Visit,
    cache: {
      get: async (key) => persisted.get(key),
      set: async (key, text) => void persisted.set(key, text),
      delete: async (key) => persisted.delete(key),
    },
    documentStore: null,
    csrfPrevention: { requestHeaders: PREFLIGHT_HEADERS },
    allowBatchedHttpRequests: false,
    introspection: true,
    debug: false,
    stopOnTerminationSignals: false,
    // Cache control would wrap every resolver; the other two would reach out to Apollo's hosts.
    plugins: [
      trellisPlugin,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await server.start();

  const app = express().disable('etag').disable('x-powered-by');
  const options = { path: '/', cors: false, bodyParserConfig: false, disableHealthCheck: true };
  // Apollo is typed against its own, older copy of Express's types.
  app.use(server.getMiddleware(options) as unknown as Router);

  return {
    persistedText: (hash) => persisted.get(`apq:${hash}`),
    handle(exchange, response) {
      const { query, hash, operationName, variables } = exchange.request;
      const extensions = hash ? { persistedQuery: { version: 1, sha256Hash: hash } } : undefined;
      const parameters = { query, operationName, variables, extensions };
      return new Promise((done) => {
        response.once('finish', done);
        visits.set(exchange.http, { exchange, done });
        app(Object.assign(exchange.http, { body: parameters, query: parameters }), response);
      });
    },
    stop: () => server.stop(),
  };
}

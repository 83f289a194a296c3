import { execute, GraphQLError, subscribe, type ExecutionArgs, type FormattedExecutionResult } from 'graphql';
import { CloseCode, makeServer, type Server, type SubscribePayload } from 'graphql-ws';
import { TrellisError } from '../../base/errors';
import { Call } from '../call';
import type { Operation } from '../document/operations';
import { causeOf } from '../errors';
import { bearerToken, readRequest } from '../request';
import { shuttingDown, type Service } from '../service';

export const OPERATIONS_PER_SOCKET = 50;

/** What the protocol knows of one socket. */
export interface Peer {
  address: string;
  /** From the `connection_init` payload, or else from the upgrade request. */
  authorization: unknown;
  /** Queries and mutations that are running, even ones that the client has since cancelled. */
  running: number;
  /** Open subscriptions. graphql-ws loses one whose id is cancelled and used again while it starts. */
  streams: Map<SubscribePayload, AsyncGenerator<unknown>>;
  close(code: number, reason: string): void;
}

/** Whether the peer's token still holds. An outage says nothing about it, and shows when an operation runs. */
export async function isTokenValid({ api }: Service, { authorization, address }: Peer): Promise<boolean> {
  try {
    const token = bearerToken(authorization);
    if (token) await api.createContext({ token, address });
    return true;
  } catch (error) {
    return !(error instanceof TrellisError && error.extensions.code === 'UNAUTHENTICATED');
  }
}

export function closeForToken(peer: Peer): void {
  peer.close(CloseCode.Forbidden, 'The token is no longer valid');
}

interface Prepared extends ExecutionArgs {
  call: Call;
  operation: Operation;
  peer: Peer;
}

/** Runs the graphql-ws protocol through the same steps as HTTP. */
export function createProtocol(service: Service): Server<Peer> {
  const { api, manifest } = service;
  const calls = new WeakMap<SubscribePayload, Call>();

  async function prepare(call: Call, payload: SubscribePayload, peer: Peer, open: number): Promise<Prepared> {
    if (service.state !== 'serving') throw shuttingDown();
    // A stream takes a moment to end, so its count gets some slack.
    if (Math.max(open, peer.running) > OPERATIONS_PER_SOCKET || peer.streams.size > 2 * OPERATIONS_PER_SOCKET) {
      throw new TrellisError('LIMIT_EXCEEDED', `The limit is ${OPERATIONS_PER_SOCKET} operations at once on a socket.`);
    }
    const request = readRequest(payload);
    const text = manifest ? manifest.allow(request) : request.query;
    if (text === undefined) throw new TrellisError('BAD_USER_INPUT', 'Over a socket, send the text of the query.');
    const { operationName, variables } = request;
    const operation = call.prepare(text, operationName, variables);
    const contextValue = await call.createContext();
    const { document } = operation;
    return {
      schema: api.schema,
      document,
      operationName,
      variableValues: variables,
      contextValue,
      call,
      operation,
      peer,
    };
  }

  async function counted<Result>(peer: Peer, work: () => Promise<Result>): Promise<Result> {
    peer.running++;
    return service.track(work).finally(() => peer.running--);
  }

  return makeServer<Record<string, unknown> | undefined, Peer>({
    onConnect({ connectionParams, extra: peer }) {
      peer.authorization = connectionParams?.authorization ?? connectionParams?.Authorization ?? peer.authorization;
      return isTokenValid(service, peer);
    },

    onSubscribe({ subscriptions, extra: peer }, _id, payload) {
      const call = new Call(service, { transport: 'socket', address: peer.address, authorization: peer.authorization });
      calls.set(payload, call);
      return counted(peer, () => prepare(call, payload, peer, Object.keys(subscriptions).length)).catch(
        (error: Error) => [new GraphQLError(error.message, { originalError: error })],
      );
    },

    execute(args) {
      const { call, operation, peer, variableValues, contextValue } = args as Prepared;
      return counted(peer, async () =>
        call.shouldCompile(operation)
          ? call.runCompiled(operation, { ...variableValues }, contextValue as object)
          : execute(args),
      );
    },
    subscribe,

    onOperation({ extra: peer }, _id, payload, args, result) {
      if (!(Symbol.asyncIterator in result)) return;
      peer.streams.set(payload, result as AsyncGenerator<unknown>);
      (args as Prepared).call.finish({});
    },
    onComplete: ({ extra: peer }, _id, payload) => void peer.streams.delete(payload),
    onClose: async ({ extra: peer }) =>
      void (await Promise.all([...peer.streams.values()].map((s) => s.return(undefined)))),

    onNext({ extra: peer }, _id, payload, args, result) {
      const { call } = args as Prepared;
      const formatted = call.format(result);
      if (formatted.errors || !peer.streams.has(payload)) call.finish(formatted);
      return formatted;
    },

    onError({ extra: peer }, _id, payload, errors) {
      const call = calls.get(payload) as Call;
      const formatted: FormattedExecutionResult = call.format({ errors: errors.map(causeOf) });
      call.finish(formatted);
      // The error goes out first, so that the client learns the cause.
      if (formatted.errors?.[0]?.extensions?.code === 'UNAUTHENTICATED') setImmediate(() => closeForToken(peer));
      return formatted.errors;
    },
  });
}

import type { ServerResponse } from 'node:http';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
  convertNodeHttpToRequest,
  HttpQueryError,
  type GraphQLRequest as ApolloRequest,
  type GraphQLResponse,
  type PluginDefinition,
} from 'apollo-server-core';
import { ApolloServer, type ExpressContext } from 'apollo-server-express';
import {
  buildSchema,
  execute,
  parse,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
  type GraphQLSchema,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { TrellisError } from '../../base/errors';
import type { Call } from '../call';
import type { GraphQLRequest } from '../request';
import type { Admitted, Exchange } from './exchange';
import { replyWith, statusOf, type Reply } from './reply';

const PERSISTED_BYTES = 16 * 1024 * 1024;
const BYTES_PER_ENTRY = 300;

/** The one place that knows Apollo Server. */
export interface Apollo {
  /** Whether the project has Apollo plugins. Every operation then goes through Apollo, so that they see it. */
  hasPlugins: boolean;
  /** The text of an automatic persisted query, if a client has registered it here. */
  persistedText(hash: string): string | undefined;
  /** Runs a request that came over HTTP. It sets headers on the response, and leaves the sending to its caller. */
  answer(exchange: Exchange, response: ServerResponse): Promise<Reply>;
  /** Runs an operation that came over a socket. */
  run(call: Call, request: GraphQLRequest, admitted: Admitted): Promise<FormattedExecutionResult>;
  stop(): Promise<void>;
}

/** One operation on its way through Apollo. */
interface Visit {
  call: Call;
  admit: (text: string) => Promise<Admitted>;
  /** Over HTTP: gives the status and the headers for a result. `refusal` is why the operation was not admitted. */
  reply?: (result: FormattedExecutionResult, refusal: unknown) => Reply;
}

/** Apollo runs its hooks for errors only once it has a document, so a request that was refused gets this one. */
const STAND_IN = parse('query RefusedRequest { __typename }');

const admissions = new WeakMap<ApolloRequest, Admitted>();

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
  async requestDidStart({ context, request }) {
    const { call, admit, reply } = context as Visit;
    let hasText = false;
    let refusal: Error | undefined;
    return {
      async didResolveSource(requestContext) {
        hasText = true;
        try {
          const admitted = await admit(requestContext.source);
          admissions.set(request, admitted);
          Object.assign(requestContext, { document: admitted.operation.document, context: admitted.context });
        } catch (error) {
          refusal = error as Error;
          Object.assign(requestContext, { document: STAND_IN, context: { viewer: null } });
          request.operationName = undefined;
        }
      },
      async didResolveOperation() {
        if (refusal) throw refusal;
      },
      async willSendResponse({ errors, response }) {
        const result = hasText
          ? call.format({ errors: refusal ? [refusal] : errors, data: response.data })
          : persistedQueryFailure(errors ?? []);
        Object.assign(response, { errors: result.errors, data: result.data });
        if (!reply || !response.http) return;
        const { status, headers } = reply(result, refusal);
        response.http.status = status;
        for (const [name, value] of Object.entries(headers)) response.http.headers.set(name, String(value));
      },
    };
  },
};

function runAdmitted(schema: GraphQLSchema, request: ApolloRequest): Promise<ExecutionResult> | ExecutionResult {
  const { operation, context, runCompiled } = admissions.get(request) as Admitted;
  const { operationName, variables: variableValues } = request;
  return (
    runCompiled?.() ??
    execute({ schema, document: operation.document, contextValue: context, operationName, variableValues })
  );
}

function resultOf({ errors, data, extensions }: GraphQLResponse): FormattedExecutionResult {
  return { errors, data, extensions };
}

/** A plugin threw from a hook that Apollo does not guard. As in Apollo, that is 500 unless the error has a status. */
function pluginFailure({ http, call }: Exchange, response: ServerResponse, error: unknown): Reply {
  if (!(error instanceof HttpQueryError)) return replyWith(http, call, call.format({ errors: [error] }), 500);
  for (const [name, value] of Object.entries(error.headers ?? {})) response.setHeader(name, value);
  const refusal = new TrellisError(error.statusCode < 500 ? 'FORBIDDEN' : 'UNAVAILABLE', error.message);
  return replyWith(http, call, call.format({ errors: [refusal] }), error.statusCode);
}

export async function startApollo(schema: GraphQLSchema, plugins: object[]): Promise<Apollo> {
  const persisted = new LRUCache<string, string>({
    maxSize: PERSISTED_BYTES,
    maxEntrySize: PERSISTED_BYTES / 16,
    sizeCalculation: (text) => 2 * text.length + BYTES_PER_ENTRY,
  });
  const server = new ApolloServer({
    // Apollo hashes its schema at the start, which takes a second for a large one. Only a plugin would look at it.
    schema: plugins.length > 0 ? schema : buildSchema('type Query { unused: Int }'),
    context: (visit) => visit,
    executor: async ({ request }) => runAdmitted(schema, request),
    cache: {
      get: async (key) => persisted.get(key),
      set: async (key, text) => void persisted.set(key, text),
      delete: async (key) => persisted.delete(key),
    },
    documentStore: null,
    introspection: true,
    debug: false,
    stopOnTerminationSignals: false,
    // Cache control would wrap every resolver; the other two would reach out to Apollo's hosts.
    plugins: [
      trellisPlugin,
      ...plugins,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await server.start();

  /** Apollo's middleware would write the response itself, so HTTP requests take this way in too. */
  function runVisit(request: ApolloRequest, visit: Visit): Promise<GraphQLResponse> {
    return server.executeOperation(request, visit as unknown as ExpressContext);
  }

  return {
    hasPlugins: plugins.length > 0,
    persistedText: (hash) => persisted.get(`apq:${hash}`),
    async answer(exchange, response) {
      const { http, call } = exchange;
      const { query, hash, operationName, variables } = exchange.request;
      const extensions = hash ? { persistedQuery: { version: 1, sha256Hash: hash } } : undefined;
      try {
        const answer = await runVisit(
          { query, operationName, variables, extensions, http: convertNodeHttpToRequest(http) },
          {
            call,
            admit: (text) => exchange.admit(text),
            reply: (result, refusal) => replyWith(http, call, result, statusOf(refusal)),
          },
        );
        // Plugins have seen these headers, and may have changed them.
        for (const [name, value] of answer.http?.headers ?? []) response.setHeader(name, value);
        return { status: answer.http?.status ?? 200, headers: {}, result: resultOf(answer) };
      } catch (error) {
        return pluginFailure(exchange, response, error);
      }
    },
    async run(call, { query, operationName, variables }, admitted) {
      const headers = new Headers(
        Object.entries(call.caller.headers).map(([name, value]): [string, string] => [name, String(value)]),
      );
      const http = { method: 'GET', url: '/graphql', headers } as unknown as ApolloRequest['http'];
      const admit = (): Promise<Admitted> => Promise.resolve(admitted);
      return resultOf(await runVisit({ query, operationName, variables, http }, { call, admit }));
    },
    stop: () => server.stop(),
  };
}

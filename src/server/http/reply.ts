import type { IncomingMessage } from 'node:http';
import type { FormattedExecutionResult } from 'graphql';
import type { Call } from '../call';
import { SECURITY_HEADERS } from './headers';
import { HttpRefusal } from './read';

const GRAPHQL_RESPONSE = 'application/graphql-response+json';
const ACCEPTS_GRAPHQL_RESPONSE = /application\/graphql-response\+json(?![^,]*;\s*q=0(\.0*)?\s*(,|$))/i;

/** The status of an answer without data, by its code. Any other is 400. */
const STATUSES: Record<string, number | undefined> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
  // Part of a normal exchange: the client answers it with the text.
  PERSISTED_QUERY_NOT_FOUND: 200,
};

export interface Reply {
  status: number;
  headers: Record<string, string | number>;
  result: FormattedExecutionResult;
}

/**
 * The HTTP answer for a result, which is also logged and counted. As GraphQL over HTTP has it, a client that knows only
 * `application/json` gets 200 for every well-formed request, since it may not read the body otherwise.
 */
export function replyWith(
  request: IncomingMessage,
  call: Call,
  result: FormattedExecutionResult,
  fixedStatus?: number,
): Reply {
  const isModern = ACCEPTS_GRAPHQL_RESPONSE.test(request.headers.accept ?? '');
  const isFailure = isModern && result.data === undefined;
  const status = fixedStatus ?? (isFailure ? (STATUSES[String(result.errors?.[0]?.extensions?.code)] ?? 400) : 200);
  call.finish(result, status);

  const headers: Reply['headers'] = {
    ...SECURITY_HEADERS,
    'Cache-Control': 'no-store',
    'Content-Type': `${isModern ? GRAPHQL_RESPONSE : 'application/json'}; charset=utf-8`,
    'X-Request-Id': call.id,
  };
  if (status === 405) headers.Allow = request.method === 'GET' ? 'POST' : 'GET, POST';
  return { status, headers, result };
}

/** The status that an error has whatever the client accepts, if it has one. */
export function statusOf(error: unknown): number | undefined {
  return error instanceof HttpRefusal ? error.status : undefined;
}

export function refuseWith(request: IncomingMessage, call: Call, error: unknown): Reply {
  return replyWith(request, call, call.format({ errors: [error] }), statusOf(error));
}

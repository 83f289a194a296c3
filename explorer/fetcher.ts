import type { Fetcher, FetcherParams } from '@graphiql/toolkit';
import { getOperationAST, OperationTypeNode, parse, type ExecutionResult } from 'graphql';
import { createClient } from 'graphql-ws';

type Headers = Record<string, string>;
type Result = ExecutionResult<Record<string, { token?: unknown } | null>>;

const ENDPOINT = location.origin + location.pathname;
const TOKEN_KEY = `trellis-token:${location.pathname}`;

/** The token of the last sign-up or sign-in, unless the Headers pane has its own. */
function savedAuthorization(headers: Headers): Headers | undefined {
  const token = localStorage.getItem(TOKEN_KEY);
  const hasOwn = Object.keys(headers).some((name) => name.toLowerCase() === 'authorization');
  return token && !hasOwn ? { authorization: `Bearer ${token}` } : undefined;
}

async function post(params: FetcherParams, headers: Headers): Promise<Result> {
  const saved = savedAuthorization(headers);
  const response = await fetch(ENDPOINT, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/graphql-response+json', ...saved, ...headers },
    body: JSON.stringify(params),
  });
  // A token that has expired would block every request, the one that signs in again too. Nothing ran, so ask again.
  if (response.status === 401 && saved) {
    localStorage.removeItem(TOKEN_KEY);
    return post(params, headers);
  }
  const result = (await response.json()) as Result;
  const token = (result.data?.signUp ?? result.data?.signIn)?.token;
  if (typeof token === 'string') localStorage.setItem(TOKEN_KEY, token);
  return result;
}

/** Each subscription opens its own socket, so that it runs under the token of the moment. */
function subscribe(params: FetcherParams, headers: Headers): AsyncIterable<ExecutionResult> {
  const connectionParams = { ...savedAuthorization(headers), ...headers };
  return createClient({ url: ENDPOINT.replace(/^http/, 'ws'), connectionParams }).iterate(
    params,
  ) as AsyncIterable<ExecutionResult>;
}

/** GraphiQL's own parse of the text lags behind a change of tab. */
function isSubscription({ query, operationName }: FetcherParams): boolean {
  try {
    return getOperationAST(parse(query), operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
  } catch {
    // The server reports the syntax error.
    return false;
  }
}

export const fetcher: Fetcher = (params, options) =>
  (isSubscription(params) ? subscribe : post)(params, (options?.headers ?? {}) as Headers);

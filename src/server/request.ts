import { TrellisError } from '../base/errors';
import { isPlainObject, type Fields } from '../base/objects';

/** What a caller asks for, over HTTP or a socket. */
export interface GraphQLRequest {
  query?: string;
  /** The id in `extensions.persistedQuery`. */
  hash?: string;
  operationName?: string;
  variables: Fields;
  /** Set if parsing may have rounded a number in `variables`: a copy of them that marks each such number. */
  markedVariables?: unknown;
}

function malformed(message: string): TrellisError {
  return new TrellisError('BAD_USER_INPUT', message);
}

function optionalText(value: unknown, name: string): string | undefined {
  if (typeof value === 'string' || value === undefined || value === null) return value || undefined;
  throw malformed(`"${name}" must be a string.`);
}

function optionalObject(value: unknown, name: string): Fields | undefined {
  if (isPlainObject(value) || value === undefined || value === null) return value ?? undefined;
  throw malformed(`"${name}" must be a JSON object.`);
}

export function readRequest(body: unknown, markedVariables?: unknown): GraphQLRequest {
  if (Array.isArray(body)) throw malformed('Send one operation per request. Batches are not supported.');
  const fields = optionalObject(body, 'body') ?? {};
  const persisted = optionalObject(optionalObject(fields.extensions, 'extensions')?.persistedQuery, 'persistedQuery');
  const query = optionalText(fields.query, 'query');
  const hash = optionalText(persisted?.sha256Hash, 'sha256Hash');
  if (persisted && (persisted.version !== 1 || !hash)) {
    throw malformed('"persistedQuery" must have "version": 1 and a "sha256Hash".');
  }
  if (!query && !hash) throw malformed('Send a "query", or the hash of a persisted one.');
  return {
    query,
    hash,
    operationName: optionalText(fields.operationName, 'operationName'),
    variables: optionalObject(fields.variables, 'variables') ?? {},
    markedVariables,
  };
}

import { GraphQLError, type GraphQLFormattedError, type SourceLocation } from 'graphql';
import { TrellisError } from '../base/errors';
import type { Limits } from '../base/limits';
import { translateDatabaseError } from '../db/errors';

const MESSAGE_LENGTH = 500;

/** graphql-js quotes names and values in full, however long they are. */
export function clip(text: string, length: number = MESSAGE_LENGTH): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}...` : text;
}

/** A document that does not parse, or does not fit the schema. */
export class InvalidDocument extends Error {
  constructor(
    readonly code: 'GRAPHQL_PARSE_FAILED' | 'GRAPHQL_VALIDATION_FAILED',
    readonly errors: readonly GraphQLError[],
  ) {
    super(errors[0]?.message);
  }
}

/** Read from the tokens, because `parseDocument` leaves graphql-js no text to count lines in. */
function locationsOf({ nodes, locations }: GraphQLError): readonly SourceLocation[] | undefined {
  if (!nodes) return locations;
  return nodes.flatMap(({ loc }) => (loc ? [{ line: loc.startToken.line, column: loc.startToken.column }] : []));
}

/** What was thrown, before an executor gave it a path. */
export function causeOf(error: unknown): unknown {
  return (error instanceof GraphQLError && error.originalError) || error;
}

type PublicError = Pick<GraphQLFormattedError, 'message' | 'extensions'>;

/** An error that was given a code is meant for the caller, whether a TrellisError, a GraphQLError or one of Apollo's. */
function publicError(cause: unknown, limits: Limits): PublicError | undefined {
  if (cause instanceof TrellisError) return cause;
  const { message, extensions } = Object(cause) as PublicError;
  const hasCode = typeof extensions?.code === 'string' && extensions.code !== 'INTERNAL_SERVER_ERROR';
  return hasCode ? { message, extensions } : translateDatabaseError(cause, limits);
}

export interface Reporter {
  limits: Limits;
  requestId: string;
  /** Hears each error that is hidden from the caller. */
  onUnexpected(error: unknown): void;
}

/**
 * Decides what a caller sees of errors, over HTTP and sockets alike. A failure that sibling rows share is sent once,
 * at the first of them. Anything not meant for callers is reported and masked.
 */
export function formatErrors(errors: readonly unknown[], reporter: Reporter): GraphQLFormattedError[] {
  const formatted: GraphQLFormattedError[] = [];
  const fieldsByCause = new Map<unknown, Set<string>>();

  for (const error of new Set(errors)) {
    if (error instanceof InvalidDocument) {
      const extensions = { code: error.code };
      formatted.push(...error.errors.map((e) => ({ message: clip(e.message), locations: locationsOf(e), extensions })));
      continue;
    }
    const located = error instanceof GraphQLError ? error : undefined;
    const cause = causeOf(error);

    const identity = cause instanceof TrellisError || !located ? cause : located.message;
    const field = located?.path?.filter((key) => typeof key === 'string').join('.') ?? '';
    const fields = fieldsByCause.get(identity) ?? new Set();
    if (fields.has(field)) continue;
    fieldsByCause.set(identity, fields.add(field));

    const { message, extensions } = publicError(cause, reporter.limits) ?? mask(cause, reporter);
    formatted.push({ message, locations: located && locationsOf(located), path: located?.path, extensions });
  }
  return formatted;
}

function mask(cause: unknown, reporter: Reporter): TrellisError {
  reporter.onUnexpected(cause);
  const message = 'Something went wrong on the server. Its log has the cause, under this request id.';
  return new TrellisError('INTERNAL_SERVER_ERROR', message, { requestId: reporter.requestId });
}

export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'LIMIT_EXCEEDED'
  | 'RATE_LIMITED'
  | 'UNAVAILABLE'
  | 'INTERNAL_SERVER_ERROR';

/** Where a value sits among a field's arguments, such as `['data', 'selections', 'create', 2, 'question']`. */
export type InputPath = readonly (string | number)[];

export interface Problem {
  path: InputPath;
  message: string;
}

export interface ErrorExtensions {
  code: ErrorCode;
  validationErrors?: Problem[];
  [detail: string]: unknown;
}

/** An error whose message and extensions are meant for the caller. Any other error is logged and masked. */
export class TrellisError extends Error {
  readonly extensions: ErrorExtensions;

  constructor(code: ErrorCode, message: string, details: Partial<ErrorExtensions> = {}) {
    super(message);
    this.name = 'TrellisError';
    this.extensions = { ...details, code };
  }
}

const PROBLEMS_IN_MESSAGE = 3;

/** An error about particular input fields: all are listed in `validationErrors`, the first few in the message too. */
export function inputError(code: ErrorCode, problems: Problem[], details: Partial<ErrorExtensions> = {}): TrellisError {
  return new TrellisError(code, summarize(problems), { ...details, validationErrors: problems });
}

function summarize(problems: Problem[]): string {
  const shown = problems
    .slice(0, PROBLEMS_IN_MESSAGE)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  if (problems.length > shown.length) shown.push(`(${problems.length - shown.length} more in validationErrors)`);
  return shown.join(' ');
}

/**
 * Makes the errors of a write point to a resolver's own arguments. Each key of `renames` is the start of a path in
 * Prisma's arguments, written with dots; the first that fits is replaced by its value. A `*` is an index, and is kept.
 */
export async function withInputPaths<T>(renames: Record<string, InputPath>, write: Promise<T>): Promise<T> {
  const rename = (path: InputPath): InputPath => {
    for (const [from, to] of Object.entries(renames)) {
      const steps = from.split('.');
      if (!steps.every((step, index) => step === '*' || step === path[index])) continue;
      return [...to, ...path.filter((_, index) => index >= steps.length || steps[index] === '*')];
    }
    return path;
  };
  try {
    return await write;
  } catch (error) {
    const problems = error instanceof TrellisError ? error.extensions.validationErrors : undefined;
    for (const problem of problems ?? []) problem.path = rename(problem.path);
    if (problems) (error as TrellisError).message = summarize(problems);
    throw error;
  }
}

export function errorAt(code: ErrorCode, path: InputPath, message: string): TrellisError {
  return inputError(code, [{ path, message }]);
}

export function throwIfAny(problems: Problem[]): void {
  if (problems.length > 0) throw inputError('BAD_USER_INPUT', problems);
}

export function signInRequired(): TrellisError {
  return new TrellisError('UNAUTHENTICATED', 'Sign in first, and send "Authorization: Bearer <token>".');
}

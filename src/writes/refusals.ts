import { errorAt, inputError, TrellisError, type InputPath } from '../base/errors';
import { isTransient } from '../db/errors';
import type { Model, UniqueKey } from '../datamodel/model';

/** The same for a row that is hidden and one that is missing. */
export function notFound(model: Model, path: InputPath): TrellisError {
  return errorAt('NOT_FOUND', path, `No such ${model.name}.`);
}

export function notAllowed(model: Model, action: string, path: InputPath): TrellisError {
  return errorAt('FORBIDDEN', path, `You may not ${action} this ${model.name}.`);
}

export function staleVersion(model: Model, currentVersion: unknown): TrellisError {
  const message = `The ${model.name} has changed since you read it: its version is now ${String(currentVersion)}.`;
  return inputError('CONFLICT', [{ path: ['expectedVersion'], message }], { currentVersion });
}

export function taken(model: Model, keys: UniqueKey[], path: InputPath): TrellisError {
  const problems = keys.flatMap(({ columns }) => {
    const names = columns.map((column) => column.relation?.name ?? column.name);
    const message = `Another ${model.name} has this ${names.join(' and ')}.`;
    return names.map((name) => ({ path: [...path, name], message }));
  });
  return inputError('CONFLICT', problems);
}

const races = new WeakSet<object>();

/** Marks a refusal that a concurrent write may have caused: a row appeared after it was found missing. */
export function asRace(error: TrellisError): TrellisError {
  races.add(error);
  return error;
}

export function isRace(error: unknown): boolean {
  return error instanceof TrellisError && races.has(error);
}

export function isWorthRetrying(error: unknown): boolean {
  return isRace(error) || isTransient(error);
}

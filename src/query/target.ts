import { errorAt, type InputPath, type TrellisError } from '../base/errors';
import { isPlainObject, type Fields } from '../base/objects';
import { shownKeys } from '../datamodel/keys';
import type { Column, Model, UniqueKey } from '../datamodel/model';
import { validate } from '../datamodel/validation';
import { readValue } from '../datamodel/values';
import type { Input } from './input';
import { and, compare, type Filter } from './filter';
import { parseFilter } from './parse-filter';

/** At most one row, as a unique `where` names it. */
export interface Target {
  filter: Filter;
  path: InputPath;
  /** The values of the unique keys that were given. */
  keys: Map<Column, unknown>;
  /** The filter is those keys and nothing more. */
  isPlain?: boolean;
}

/** The same for a row that is hidden and one that is missing. */
export function notFound(model: Model, path: InputPath): TrellisError {
  return errorAt('NOT_FOUND', path, `No such ${model.name}.`);
}

export function parseTarget(model: Model, where: unknown, path: InputPath, input: Input): Target {
  const keys = new Map<Column, unknown>();
  const others: Fields = {};
  for (const [name, value] of input.entries(where, path)) {
    const key = model.uniqueKeys.find((candidate) => candidate.name === name);
    const isFilter = key?.columns.length === 1 && (value === null || isPlainObject(value));
    if (key && !isFilter) readKey(key, value, [...path, name], input, keys);
    else others[name] = value;
  }
  if (keys.size === 0) {
    const names = (shownKeys(model).length > 0 ? shownKeys(model) : model.uniqueKeys).map(({ name }) => name);
    input.refuse(path, `Name the ${model.name} by ${names.join(' or ')}.`);
  }
  const equalities = [...keys].map(([column, value]) => compare(column, 'equals', value));
  const isPlain = Object.keys(others).length === 0;
  return { filter: and(...equalities, isPlain || parseFilter(model, others, path, input)), path, keys, isPlain };
}

function readKey({ columns }: UniqueKey, value: unknown, path: InputPath, input: Input, keys: Target['keys']): void {
  const names = columns.map(({ name }) => name);
  const parts = columns.length > 1 ? input.fields(value, names, path) : undefined;
  for (const column of columns) {
    const here = parts ? [...path, column.name] : path;
    const given = readValue(column, parts ? parts[column.name] : value, here, input.problems);
    // A key is looked up as it would have been stored (trimmed, say). An invalid one simply matches nothing.
    keys.set(column, given === undefined ? given : validate(column, given, input.viewer, here, []));
  }
}

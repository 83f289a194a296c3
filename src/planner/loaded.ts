import { canonicalJson, type Fields } from '../base/objects';
import { asRows, relationNamed, type Model, type Relation, type Row } from '../datamodel/model';
import type { LinkKind } from './annotations';

/**
 * What the planner has loaded for a row's relation fields. It is kept apart from the row's own properties, because a
 * relation found there was loaded by a resolver, and means "these rows and no others".
 */
export const LOADED = Symbol('loaded');

export type LoadedRow = Row & { [LOADED]?: Map<string, unknown> };

/** Fields that ask the same of a relation share a key, whatever their aliases, and are loaded once. */
export function linkKey(relation: Relation, kind: LinkKind, args: Fields): string {
  return kind === 'one' ? relation.name : `${relation.name} ${kind} ${canonicalJson(args)}`;
}

export function getLoaded(row: LoadedRow, key: string): unknown {
  return row[LOADED]?.get(key);
}

export function setLoaded(row: LoadedRow, key: string, value: unknown): void {
  (row[LOADED] ??= new Map()).set(key, value);
}

/** A copy to load into, so that a resolver's own objects are never changed. */
export function blankCopy(row: Row): LoadedRow {
  return { ...row, [LOADED]: undefined };
}

/** Every row that has been loaded below this one. */
export function* rowsWithin(model: Model, row: LoadedRow): Generator<{ model: Model; row: Row }> {
  for (const [key, value] of row[LOADED] ?? []) {
    const [name = '', kind] = key.split(' ', 2);
    if (kind === 'count' || value === null) continue;
    const { target } = relationNamed(model, name);
    for (const child of asRows(kind === 'connection' ? (value as Row).nodes : value)) {
      yield { model: target, row: child };
      yield* rowsWithin(target, child);
    }
  }
}

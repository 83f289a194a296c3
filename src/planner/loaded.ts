import { canonicalJson, type Fields } from '../base/objects';
import { asRows, relationNamed, type Model, type Row } from '../datamodel/model';
import type { Link } from './annotations';

/**
 * The property of a row in which the planner puts the value of a relation field. Fields that ask the same share it,
 * whatever their aliases. It is never the relation's own name: rows found there were loaded by a resolver, and mean
 * "these and no others".
 */
export function linkKey({ relation, kind }: Link, args: Fields): string {
  return kind === 'one' ? `${relation.name} one` : `${relation.name} ${kind} ${canonicalJson(args)}`;
}

/** Every row that the planner has loaded below this one. */
export function* rowsWithin(model: Model, row: Row): Generator<{ model: Model; row: Row }> {
  for (const [key, value] of Object.entries(row)) {
    const [name = '', kind] = key.split(' ', 2);
    if (kind !== 'one' && kind !== 'list' && kind !== 'connection') continue;
    const { target } = relationNamed(model, name);
    for (const child of asRows(kind === 'connection' ? (value as Row).nodes : value)) {
      yield { model: target, row: child };
      yield* rowsWithin(target, child);
    }
  }
}

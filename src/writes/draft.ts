import type { InputPath } from '../base/errors';
import { withDefaults } from '../datamodel/defaults';
import type { Model, Row } from '../datamodel/model';
import { Input } from '../query/input';
import { linksKeptIn, withLinks, type NewLink } from './foreign-keys';
import { throughHook } from './hooks';
import type { WriteScope } from './scope';
import { checkComplete } from './whole-row';

/** A row to insert, before its foreign keys and defaults are put in. */
export interface NewRow {
  /** What the caller gave. */
  given: Row;
  links: NewLink[];
  /** Rows that this transaction wrote and this one refers to, by relation name. */
  parents: Row;
  path: InputPath;
  /** The row was looked for by a key that it is now created with, so a clash is probably a concurrent create. */
  wasMissing?: boolean;
}

/** Fills what the rows leave out from the viewer. `isSupplied` names columns that get their values otherwise. */
export function fillFromViewer(
  { policy }: WriteScope,
  model: Model,
  rows: Row[],
  isSupplied?: (name: string, index: number) => boolean,
): void {
  for (const column of model.fromViewer.keys()) {
    const { name } = column;
    const lacking = rows.filter((values, index) => !Object.hasOwn(values, name) && !isSupplied?.(name, index));
    const value = lacking.length > 0 ? policy.filling(column) : undefined;
    if (value !== undefined) for (const values of lacking) values[name] = value;
  }
}

/** The values that a write puts in each row: the caller's, the foreign keys, and the viewer's. */
export function writtenValues(scope: WriteScope, model: Model, rows: NewRow[]): Row[] {
  const all = rows.map(({ given, links }) => withLinks(given, links));
  fillFromViewer(scope, model, all);
  return all;
}

/** The rows as `beforeWrite` leaves them. It sees their foreign keys, and what comes from the viewer. */
export async function throughHooks(scope: WriteScope, model: Model, drafts: NewRow[]): Promise<NewRow[]> {
  const written = writtenValues(scope, model, drafts);
  const rows: NewRow[] = [];
  for (const [index, draft] of drafts.entries()) {
    const { path } = draft;
    const given = await throughHook(scope, model, written[index] as Row, path);
    const links = linksKeptIn(given, draft.links);
    Input.read(scope.policy, (input) => checkComplete({ model, path, values: given, relations: [] }, input));
    rows.push({ ...draft, given, links, parents: links.length === draft.links.length ? draft.parents : {} });
  }
  return rows;
}

/** The rows as they are sent to the database. All get the same time. */
export function storedValues(model: Model, rows: Row[]): Row[] {
  const now = new Date();
  return rows.map((values) => withDefaults(model, values, now));
}

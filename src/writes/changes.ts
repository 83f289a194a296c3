import { Budget } from '../base/budget';
import { TrellisError } from '../base/errors';
import { keyText } from '../datamodel/keys';
import type { Model, Relation, Row } from '../datamodel/model';
import { amongRows, related, type Filter } from '../query/filter';
import { rowsQuery } from '../query/query';
import { lockForDelete, logRows, type Logged } from '../sql/change-log';
import { readValue } from '../sql/read';
import { asRace } from './refusals';
import type { WriteScope } from './scope';

// Keeps the change log for live models. A model that no live one depends on costs no statement here.

export async function logCreated({ runner }: WriteScope, model: Model, rows: Row[]): Promise<void> {
  if (model.isLogged && rows.length > 0) await logRows(runner, [{ model, filter: amongRows(model, rows) }], true);
}

/** Logs the rows that an update is about to change. Gives their number, if the model is logged. */
export async function logUpdating({ runner }: WriteScope, model: Model, filter: Filter): Promise<number | undefined> {
  return model.isLogged ? logRows(runner, [{ model, filter }], false) : undefined;
}

/** Logs the rows that a delete is about to take, and those that the database will delete or change along with them. */
export async function logDeleting(scope: WriteScope, model: Model, filter: Filter): Promise<number | undefined> {
  const count = await logCascade(scope, { model, filter }, new Set());
  return model.isLogged ? count : undefined;
}

/** A dense schema has more paths than one statement can hold. */
const MOST_FOLLOWED = 50;

/**
 * One statement follows the paths of the cascade. Where a path comes back to a model, or there are too many, it goes on
 * from the keys of the rows that it finds there.
 */
async function logCascade(scope: WriteScope, start: Logged, seen: Set<string>): Promise<number> {
  const parts: Logged[] = [];
  const returns: Logged[] = [];
  const parents = new Set<Logged>();
  let followed = 0;
  function follow(doomed: Logged, path: Model[]): void {
    if (doomed.model.hasLoggedDeletes) parts.push(doomed);
    for (const relation of doomed.model.relations.values()) {
      const { target, inverse, hasLoggedLinks } = relation;
      if (hasLoggedLinks) parts.push({ ...doomed, links: relation });
      if (!(cascades(relation) ? leadsToLog(target) : resets(relation) && target.isLogged)) continue;
      parents.add(doomed);
      const children = { model: target, filter: related(inverse, doomed.filter) };
      if (resets(relation)) parts.push(children);
      else if (path.includes(target) || ++followed > MOST_FOLLOWED) returns.push(children);
      else follow(children, [...path, target]);
    }
  }
  follow(start, [start.model]);
  // A statement misses the children that commit while it runs, so each level is locked before the next is looked at.
  for (const doomed of parents) await lockForDelete(scope.runner, doomed);
  const count = parts.length > 0 ? await logRows(scope.runner, parts, false) : 0;

  for (const { model, filter } of returns) {
    // Hidden rows are among these, so they are not charged to the request.
    const budget = new Budget({ ...scope.budget.limits, rows: Infinity });
    const found = (await readValue(scope.runner, rowsQuery(model, filter, model.key), budget)) as Row[];
    const rows = found.filter((row) => {
      const name = `${model.name} ${keyText(model, row)}`;
      return !seen.has(name) && seen.add(name);
    });
    if (rows.length > 0) await logCascade(scope, { model, filter: amongRows(model, rows) }, seen);
  }
  return count;
}

const cascades = ({ inverse }: Relation): boolean => inverse.foreignKey?.onDelete === 'Cascade';
const resets = ({ inverse }: Relation): boolean =>
  ['SetNull', 'SetDefault'].includes(inverse.foreignKey?.onDelete ?? '');

const leading = new WeakMap<Model, boolean>();

/** Whether deleting a row of the model can change anything that is logged. */
function leadsToLog(model: Model): boolean {
  let leads = leading.get(model);
  if (leads === undefined) {
    const reached = new Set([model]);
    for (const { relations } of reached) {
      for (const relation of relations.values()) if (cascades(relation)) reached.add(relation.target);
    }
    const logs = (relation: Relation): boolean =>
      !!relation.hasLoggedLinks || (resets(relation) && !!relation.target.isLogged);
    leads = [...reached].some((each) => each.hasLoggedDeletes || [...each.relations.values()].some(logs));
    leading.set(model, leads);
  }
  return leads;
}

/** Logging and writing are two statements, and a row may come to match between them. */
export function expectLogged(logged: number | undefined, written: number): void {
  if (logged === undefined || written <= logged) return;
  throw asRace(new TrellisError('CONFLICT', 'Other requests keep changing which records match. Try again.'));
}

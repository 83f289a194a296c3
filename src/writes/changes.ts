import { TrellisError } from '../base/errors';
import type { Model, Relation, Row } from '../datamodel/model';
import { amongRows, related, type Filter } from '../query/filter';
import { logRows, type Logged } from '../sql/change-log';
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
export async function logDeleting({ runner }: WriteScope, model: Model, filter: Filter): Promise<number | undefined> {
  const parts: Logged[] = model.isLogged ? [{ model, filter }] : [];
  const doomed = [{ model, filter }];
  const followed = new Set<Relation>();
  for (const parent of doomed) {
    for (const relation of parent.model.relations.values()) {
      const { target, inverse, hasLoggedLinks } = relation;
      const action = inverse.foreignKey?.onDelete;
      if (hasLoggedLinks) parts.push({ ...parent, links: relation });
      // Each relation is followed once, so that a cycle ends.
      if (!action || action === 'Restrict' || action === 'NoAction' || followed.has(relation)) continue;
      followed.add(relation);
      const children = { model: target, filter: related(inverse, parent.filter) };
      if (target.isLogged) parts.push(children);
      if (action === 'Cascade') doomed.push(children);
    }
  }
  const count = parts.length > 0 ? await logRows(runner, parts, false) : undefined;
  return model.isLogged ? count : undefined;
}

/** Logging and writing are two statements, and a row may come to match between them. */
export function expectLogged(logged: number | undefined, written: number): void {
  if (logged === undefined || written <= logged) return;
  throw asRace(new TrellisError('CONFLICT', 'Other requests keep changing which records match. Try again.'));
}

import type { InputPath, TrellisError } from '../base/errors';
import { groupBy, inSlices, sum } from '../base/lists';
import { canonicalJson } from '../base/objects';
import { idOf, type Column, type Model, type Row } from '../datamodel/model';
import { and, compare, idIn, type Filter } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import type { Target } from '../query/target';
import { tableOf } from '../query/tables';
import { notAllowed, notFound, staleVersion } from './refusals';
import type { WriteScope } from './scope';
import { updateRows, writableWhere, type Change } from './update';

/** The ids and foreign keys of the readable rows that match. */
export function findKeys({ reader }: WriteScope, model: Model, filter: Filter, ...more: Column[]): Promise<Row[]> {
  const foreignKeys = [...model.columns.values()].filter(({ relation }) => relation);
  return reader.find({ model, filter, columns: [...foreignKeys, ...more] });
}

/** Looks up each target among the readable rows of `within`. Targets named by the same columns share a statement. */
export async function findTargets(
  scope: WriteScope,
  model: Model,
  targets: Target[],
  within: Filter = true,
): Promise<Map<Target, Row>> {
  const found = new Map<Target, Row>();
  const kinds = groupBy(targets, (target) =>
    target.isPlain ? [...target.keys.keys()].map(({ name }) => name).join() : target,
  );
  for (const group of kinds.values()) {
    const { keys, isPlain, filter } = group[0] as Target;
    const columns = [...keys.keys()];
    const among = (slice: Target[]): Filter =>
      and(
        ...columns.map((column) => compare(column, 'in', [...new Set(slice.map((target) => target.keys.get(column)))])),
      );
    const rows = await inSlices(group, (slice) =>
      findKeys(scope, model, and(within, isPlain ? among(slice) : filter), ...columns),
    );
    const byKey = new Map(rows.map((row) => [canonicalJson(columns.map(({ name }) => row[name])), row]));
    for (const target of group) {
      const row = byKey.get(canonicalJson([...target.keys.values()]));
      if (row) found.set(target, row);
    }
  }
  return found;
}

/** The row of each target, in their order. */
export async function requireTargets(
  scope: WriteScope,
  model: Model,
  targets: Target[],
  within?: Filter,
): Promise<Row[]> {
  const found = await findTargets(scope, model, targets, within);
  return targets.map((target) => {
    const row = found.get(target);
    if (!row) throw notFound(model, target.path);
    return row;
  });
}

/** Updates rows that the viewer has been shown to read, and refuses unless they may update every one. */
export async function updateAll(scope: WriteScope, ids: unknown[], change: Change): Promise<void> {
  const updated = await inSlices(ids, (slice) => updateRows(scope, idIn(change.model, slice), change));
  if (updated.length < new Set(ids).size) throw notAllowed(change.model, 'update', change.path);
}

/** Deletes the matching rows that the viewer may delete. */
export async function deleteMatching(scope: WriteScope, model: Model, filter: Filter): Promise<number> {
  const where = writableWhere(scope, model, 'delete', filter);
  return (await tableOf(scope.client, model).deleteMany({ where })).count;
}

/** Deletes rows that the viewer has been shown to read, and refuses unless they may delete every one. */
export async function deleteAll(scope: WriteScope, model: Model, ids: unknown[], path: InputPath): Promise<void> {
  const counts = await inSlices(ids, async (slice) => [await deleteMatching(scope, model, idIn(model, slice))]);
  if (sum(counts) < new Set(ids).size) throw notAllowed(model, 'delete', path);
}

export function atVersion(model: Model, expectedVersion?: number): Filter {
  return expectedVersion === undefined || !model.version || compare(model.version, 'equals', expectedVersion);
}

/** Says why a write of one row touched nothing. Only a refused write pays for this read. */
export async function explainMiss(
  scope: WriteScope,
  model: Model,
  action: 'update' | 'delete',
  { filter, path }: Target,
  expectedVersion?: number,
): Promise<TrellisError> {
  const { version } = model;
  const [row] = await findKeys(scope, model, filter, ...(version ? [version] : []));
  if (!row) return notFound(model, path);
  if (version && expectedVersion !== undefined) {
    const allowed = and(idIn(model, [idOf(model, row)]), scope.policy.writable(model, action));
    const isAllowed = await tableOf(scope.client, model).count({ where: toPrismaWhere(model, allowed) });
    if (isAllowed) return staleVersion(model, row[version.name]);
  }
  return notAllowed(model, action, path);
}

import { PrismaClientKnownRequestError } from '@prisma/client/runtime/client';
import { errorAt, throwIfAny, type InputPath, type Problem } from '../base/errors';
import { checkLimit } from '../base/limits';
import { inSlices } from '../base/lists';
import { translateDatabaseError } from '../db/errors';
import { columnNamed, idOf, type Column, type Model, type Row } from '../datamodel/model';
import { isValidated, validate } from '../datamodel/validation';
import { eventsOf } from './events';
import { and, definite, idIn, type Filter } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import { selecting, tableOf } from '../query/tables';
import { checksFor, verifyRows, verifyValues } from './checks';
import { Arithmetic } from './plan';
import { taken } from './refusals';
import { smallColumns, toPrismaData, type WriteScope } from './scope';

export interface Change {
  model: Model;
  values: Row;
  path: InputPath;
  /** Rows that this transaction wrote and the new values refer to, by relation name. */
  parents?: Row;
  /** This continues an update that has raised the version already. */
  isContinued?: boolean;
}

/** The rows that match and that the viewer may update or delete, as the write's own `where`. */
export function writableWhere({ policy }: WriteScope, model: Model, action: 'update' | 'delete', filter: Filter): Row {
  // A write tests single relations with subqueries, where a read joins. They agree once no condition is "unknown".
  return toPrismaWhere(model, and(policy.writable(model, action), definite(policy.visible(model, filter))));
}

/** Updates the matching rows that the viewer may update, and returns what is known of each. */
export async function updateRows(scope: WriteScope, filter: Filter, change: Change): Promise<Row[]> {
  const { client, policy } = scope;
  const { model, values, path, parents } = change;
  const { checks, computed, announced } = followUps(scope, change);
  verifyValues(checks, values, path);

  // Columns that may set off an event are written second, so that the first statement returns their old values.
  const first = Object.fromEntries(Object.entries(values).filter(([name]) => !announced.includes(name)));
  const where = writableWhere(scope, model, 'update', filter);
  const data = { ...toPrismaData(model, first), ...bookkeeping(change) };
  const watched = Object.values(model.definition.events ?? {}).flatMap((wanted) => Object.keys(wanted));
  const select = selecting([...smallColumns(model), ...computed, ...watched.map((name) => columnNamed(model, name))]);
  const table = tableOf(client, model);
  const stored = await explained(scope, change, () =>
    Object.keys(data).length > 0
      ? table.updateManyAndReturn({ where, data, select })
      : table.findMany({ where, select }),
  );

  const rows = announced.length > 0 ? await announce(scope, change, announced, stored) : stored;
  const problems: Problem[] = [];
  for (const column of computed) {
    for (const value of new Set(rows.map((row) => row[column.name]))) {
      if (value !== null) validate(column, value, policy.viewer, [...path, column.name], problems);
    }
  }
  throwIfAny(problems);
  const results = rows.map((row) => ({ row: { ...parents, ...values, ...row }, values, path }));
  await verifyRows(client, model, checks, results);
  return results.map(({ row }) => row);
}

/** A bulk update. It returns no rows from the database unless something must be checked or announced. */
export async function updateMatching(scope: WriteScope, filter: Filter, change: Change): Promise<number> {
  const { model, values } = change;
  const data = { ...toPrismaData(model, values), ...bookkeeping(change) };
  const needsRows = Object.values(followUps(scope, change)).some((list) => list.length > 0);
  const where = writableWhere(scope, model, 'update', filter);
  if (needsRows || Object.keys(data).length === 0) {
    // Not `limit` on the update: that moves the rule into a subquery, which is not tested again after a lock wait.
    const { client, limits } = scope;
    checkLimit('rows', await tableOf(client, model).count({ where, take: limits.rows + 1 }), limits);
    return (await updateRows(scope, filter, change)).length;
  }
  const { count } = await explained(scope, change, () => tableOf(scope.client, model).updateMany({ where, data }));
  return count;
}

function followUps(
  { policy }: WriteScope,
  { model, values }: Change,
): { checks: ReturnType<typeof checksFor>; computed: Column[]; announced: string[] } {
  const written = Object.keys(values).map((name) => columnNamed(model, name));
  const isComputed = ({ name }: Column): boolean => values[name] instanceof Arithmetic;
  const announced = Object.values(model.definition.events ?? {}).flatMap((wanted) =>
    Object.keys(wanted).filter((name) => values[name] === wanted[name]),
  );
  return {
    checks: checksFor(policy, model, 'update', written),
    computed: written.filter((column) => isComputed(column) && isValidated(column)),
    announced,
  };
}

function bookkeeping({ model, values, isContinued }: Change): Row {
  const data: Row = {};
  if (model.version && !isContinued) data[model.version.name] = { increment: 1 };
  for (const { name, isUpdatedAt } of model.columns.values()) {
    if (isUpdatedAt && !(name in values)) data[name] = new Date();
  }
  return data;
}

/** The rows are locked by now, so each event is sent exactly once, however many writers race. */
async function announce(scope: WriteScope, change: Change, names: string[], stored: Row[]): Promise<Row[]> {
  const { model, values } = change;
  const held = Object.fromEntries(names.map((name) => [name, values[name]]));
  const changing = stored.filter((row) => names.some((name) => row[name] !== held[name]));
  await inSlices(
    changing.map((row) => idOf(model, row)),
    async (ids) => {
      const args = { where: toPrismaWhere(model, idIn(model, ids)), data: toPrismaData(model, held) };
      return [await explained(scope, change, () => tableOf(scope.client, model).updateMany(args))];
    },
  );
  for (const before of changing) scope.events.push(...eventsOf(model, { ...before, ...held }, before));
  return stored.map((row) => ({ ...row, ...held }));
}

/** Points a taken value or an overflow at its input field. */
async function explained<T>(
  { limits }: WriteScope,
  { model, values, path }: Change,
  run: () => Promise<T>,
): Promise<T> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof PrismaClientKnownRequestError && error.code === 'P2002') {
      const touched = model.uniqueKeys.filter(({ columns }) => columns.some(({ name }) => name in values));
      const detail = JSON.stringify(error.meta);
      const named = touched.filter(({ columns }) => detail.includes(`_${columns.map((c) => c.name).join('_')}_key`));
      if (touched.length > 0) throw taken(model, named.length > 0 ? named : touched, path);
    }
    const computed = Object.keys(values).find((name) => values[name] instanceof Arithmetic);
    if (computed && translateDatabaseError(error, limits)?.extensions.code === 'BAD_USER_INPUT') {
      throw errorAt('BAD_USER_INPUT', [...path, computed], 'The result is outside the range of this field.');
    }
    throw error;
  }
}

import { throwIfAny, type InputPath, type Problem } from '../base/errors';
import { groupBy } from '../base/lists';
import { canonicalJson, type Fields } from '../base/objects';
import { keyText } from '../datamodel/keys';
import type { Column, Model, Row } from '../datamodel/model';
import { isValidated, validate } from '../datamodel/validation';
import { and, definite, type Filter } from '../query/filter';
import { checksFor, verifyRows, verifyValues, writtenColumns, type Check } from './checks';
import { eventsOf, watchesAny } from './events';
import {
  checkReferences,
  givenForeignKeys,
  hasSharedColumn,
  isSameValue,
  withLinks,
  type NewLink,
} from './foreign-keys';
import { Arithmetic } from './plan';
import { byKeys, hasFineKey, selecting, suitsPrisma, toPrismaData, toPrismaWhere, withTable } from './prisma';
import { atInput } from './refusals';
import { lockRows, usefulColumns, type WriteScope } from './scope';

export interface Change {
  model: Model;
  values: Row;
  links?: NewLink[];
  path: InputPath;
  /** Rows that this transaction wrote and the new values refer to, by relation name. */
  parents?: Row;
  /** This continues an update that has raised the version already. */
  isContinued?: boolean;
}

/** The rows that match and that the viewer may update or delete. */
export function writableAmong(
  { policy }: WriteScope,
  model: Model,
  action: 'update' | 'delete',
  filter: Filter,
): Filter {
  // Prisma's writes treat an unknown comparison in a related row otherwise than reads do. `definite` leaves none.
  return and(policy.writable(model, action), definite(policy.visible(model, filter)));
}

/** Updates the rows that match a filter from `writableAmong`, and returns what is known of each. */
export async function updateRows(scope: WriteScope, where: Filter, change: Change): Promise<Row[]> {
  if (needsRowsFirst(scope, where, change)) return lockAndUpdate(scope, where, change);
  const { model, path, parents } = change;
  const values = withLinks(change.values, change.links ?? []);
  const checks = checkValues(scope, change, [values]);
  const stored = await write(scope, change, values, toPrismaWhere(model, where));
  const written = stored.map((row) => ({ row: { ...parents, ...values, ...row }, values, path }));
  await checkStored(scope, change, checks, written);
  return written.map(({ row }) => row);
}

/** A bulk update. It reads no rows unless something must be checked or announced, and then no more than the limit. */
export async function updateMatching(scope: WriteScope, filter: Filter, change: Change): Promise<number> {
  const { model, path } = change;
  const where = writableAmong(scope, model, 'update', filter);
  const isBlind = !needsRowsFirst(scope, where, change) && computedColumns(model, change.values).length === 0;
  const values = isBlind ? withLinks(change.values, change.links ?? []) : {};
  if (!isBlind || checkValues(scope, change, [values]).length > 0)
    return (await lockAndUpdate(scope, where, change)).length;
  const args = { where: toPrismaWhere(model, where), data: dataOf(change, values) };
  const { count } = await withTable(scope, model, (table) => table.updateMany(args)).catch((error: unknown) => {
    throw atInput(error, scope, model, values, path);
  });
  return count;
}

/** Whether the write depends on what the rows hold now, or cannot be one statement of Prisma's. */
function needsRowsFirst(scope: WriteScope, where: Filter, change: Change): boolean {
  const { model, values, links = [] } = change;
  return (
    watchesAny(model, values, links) ||
    links.some(({ relation }) => hasSharedColumn(relation)) ||
    givenForeignKeys(scope, model, values).length > 0 ||
    (links.length === 0 && Object.keys(dataOf(change, values)).length === 0) ||
    model.key.some(({ type }) => type === 'DateTime') ||
    !suitsPrisma(model, where)
  );
}

/** The rows are locked before they are looked at, so each event is sent exactly once, however many writers race. */
async function lockAndUpdate(scope: WriteScope, where: Filter, change: Change): Promise<Row[]> {
  const { model, links = [], path, parents } = change;
  // What the values alone rule out is refused even when no row matches.
  checkValues(scope, change, [change.values]);
  const locked = await lockRows(scope, model, where, usefulColumns(model));
  const planned = locked.map((before) => ({
    before,
    values: withLinks(change.values, links, before),
    row: before,
    path,
  }));
  const given = givenForeignKeys(scope, model, change.values);
  await checkReferences(
    scope,
    planned.map(({ before, values }) => {
      const isMoved = (column: Column): boolean =>
        (given.includes(column) || column.relations.length > 1) &&
        !isSameValue(values[column.name], before[column.name]);
      return { row: { ...before, ...values }, unchecked: writtenColumns(model, [values]).filter(isMoved), links, path };
    }),
  );
  const checks = checkValues(
    scope,
    change,
    planned.map(({ values }) => values),
  );

  // Rows with the same new values share a statement, and are told apart by their keys afterwards, unless those change.
  const changesKey = (values: Row): boolean => model.key.some(({ name }) => Object.hasOwn(values, name));
  const sameness = (item: (typeof planned)[number]): unknown =>
    changesKey(item.values) || hasFineKey(model, item.before) ? item : links.length > 0 && canonicalJson(item.values);
  for (const group of groupBy(planned, sameness).values()) {
    const { values } = group[0] as (typeof planned)[number];
    if (Object.keys(dataOf(change, values)).length === 0) continue;
    const stored: Row[] = [];
    await byKeys(
      model,
      group.map(({ before }) => before),
      async (named) => {
        const rows = await write(scope, change, values, named);
        for (const row of rows) stored.push(row);
        return rows.length;
      },
    );
    const byKey = new Map(stored.map((row) => [keyText(model, row), row]));
    for (const item of group) {
      const after = group.length === 1 ? stored[0] : byKey.get(keyText(model, item.before));
      const keptKey = model.key
        .filter(({ name }) => !Object.hasOwn(values, name))
        .map(({ name }) => [name, item.before[name]]);
      item.row = { ...parents, ...item.before, ...values, ...after, ...(Object.fromEntries(keptKey) as Row) };
    }
  }
  await checkStored(scope, change, checks, planned);
  for (const { row, before } of planned) scope.events.push(...eventsOf(model, row, before));
  return planned.map(({ row }) => row);
}

function checkValues({ policy }: WriteScope, { model, path }: Change, rows: Row[]): Check[] {
  const checks = checksFor(policy, model, 'update', writtenColumns(model, rows));
  for (const values of rows) verifyValues(checks, values, path);
  return checks;
}

/** The columns whose new values the database works out, and which have a validator to pass. */
function computedColumns(model: Model, values: Row): Column[] {
  return writtenColumns(model, [values]).filter(
    (column) => values[column.name] instanceof Arithmetic && isValidated(column),
  );
}

async function checkStored(
  scope: WriteScope,
  change: Change,
  checks: Check[],
  written: Parameters<typeof verifyRows>[3],
): Promise<void> {
  const { model, values, path } = change;
  const problems: Problem[] = [];
  for (const column of computedColumns(model, values)) {
    for (const value of new Set(written.map(({ row }) => row[column.name]))) {
      if (value !== null) validate(column, value, scope.policy.viewer, [...path, column.name], problems);
    }
  }
  throwIfAny(problems);
  await verifyRows(scope, model, checks, written);
}

function dataOf({ model, isContinued }: Change, values: Row): Row {
  const data = toPrismaData(model, values);
  if (model.version && !isContinued) data[model.version.name] = { increment: 1 };
  for (const { name, isUpdatedAt } of model.columns.values()) {
    if (isUpdatedAt && !Object.hasOwn(values, name)) data[name] = new Date();
  }
  return data;
}

function write(scope: WriteScope, change: Change, values: Row, where: Fields): Promise<Row[]> {
  const { model, path } = change;
  const args = {
    where,
    data: dataOf(change, values),
    select: selecting([...usefulColumns(model), ...computedColumns(model, values)]),
  };
  return withTable(scope, model, (table) => table.updateManyAndReturn(args)).catch((error: unknown) => {
    throw atInput(error, scope, model, values, path);
  });
}

import type { InputPath, TrellisError } from '../base/errors';
import { canonicalJson } from '../base/objects';
import { columnNamed, type Model, type Row, type UniqueKey } from '../datamodel/model';
import { eventsOf } from './events';
import { and, compare } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import { selecting, tableOf } from '../query/tables';
import { checksFor, verifyRows, verifyValues } from './checks';
import { asRace, taken } from './refusals';
import { smallColumns, toPrismaData, type WriteScope } from './scope';

export interface NewRow {
  values: Row;
  path: InputPath;
  /** Rows that this transaction wrote and this one refers to, by relation name. */
  parents: Row;
  /** The row was looked for by a key that it is now created with, so a clash is probably a concurrent create. */
  wasMissing: boolean;
}

/** Inserts rows in the order given, under the create rule. Returns what is known of each. */
export async function insertRows(scope: WriteScope, model: Model, rows: NewRow[]): Promise<Row[]> {
  const { client, policy, events } = scope;
  const names = new Set(rows.flatMap(({ values }) => Object.keys(values)));
  const written = [...names].map((name) => columnNamed(model, name));
  const checks = checksFor(policy, model, 'create', written);
  for (const { values, path } of rows) verifyValues(checks, values, path);

  const keys = model.uniqueKeys.filter(({ columns }) => columns.some((column) => written.includes(column)));
  const table = tableOf(client, model);
  const data = rows.map(({ values }) => toPrismaData(model, values));
  const select = selecting([...smallColumns(model), ...keys.flatMap(({ columns }) => columns)]);
  // A failed statement would not say which row clashed; a skipped row does.
  const skipDuplicates = keys.length > 0;
  const stored = await table.createManyAndReturn({ data, select, skipDuplicates });
  if (stored.length < rows.length) throw await describeClash(scope, model, keys, rows, stored);

  const results = rows.map(({ values, path, parents }, index) => ({
    row: { ...parents, ...values, ...stored[index] },
    values,
    path,
  }));
  await verifyRows(client, model, checks, results);
  for (const { row } of results) events.push(...eventsOf(model, row));
  return results.map(({ row }) => row);
}

async function describeClash(
  { client }: WriteScope,
  model: Model,
  keys: UniqueKey[],
  rows: NewRow[],
  stored: Row[],
): Promise<TrellisError> {
  const isStoredAs = ({ values }: NewRow, row?: Row): boolean =>
    row !== undefined &&
    keys.every(({ columns }) =>
      columns.every(({ name }) => !(name in values) || canonicalJson(values[name]) === canonicalJson(row[name])),
    );
  const { values, path, wasMissing } = rows.find((row, index) => !isStoredAs(row, stored[index])) as NewRow;

  // This looks at hidden rows too: that a unique value is taken is a stated exception to the access rules.
  const clashing: UniqueKey[] = [];
  for (const key of keys.length > 1 ? keys : []) {
    const given = key.columns.filter(({ name }) => (values[name] ?? null) !== null);
    const filter = and(given.length > 0, ...given.map((column) => compare(column, 'equals', values[column.name])));
    if (await tableOf(client, model).count({ where: toPrismaWhere(model, filter), take: 1 })) clashing.push(key);
  }
  const error = taken(model, clashing.length > 0 ? clashing : keys, path);
  return wasMissing ? asRace(error) : error;
}

import type { Column, Model, Relation } from '../datamodel/model';
import type { Runner } from '../db/runner';
import type { Filter } from '../query/filter';
import type { Builder } from './builder';
import { rowsSql } from './filter';
import { statementFor } from './kept';
import { columnName, linkTable, literal } from './names';
import { Shape } from './shape';
import { selectItem } from './values';

// trellis.change_log has an entry for each row that a transaction writes in a logged table: the row as it was before, or
// its key if it is new. Live subscriptions find changes by it, and past.ts undoes them with it.

export const CHANGE_CHANNEL = 'trellis_changes';
export const NOTIFY_SQL = `pg_notify('${CHANGE_CHANNEL}', '')`;

const INSERT = 'INSERT INTO trellis.change_log (source, key, is_new, image)';

export function sourceOfLinks({ linkTable: links }: Relation): string {
  return `links ${links?.name}`;
}

/** The entries of the transactions that a snapshot did not see. The upper bound lets PostgreSQL count on the index. */
export function loggedSinceSql(from: string, running: string): string {
  return `((xid >= ${from}::xid8 AND xid < pg_snapshot_xmax(pg_current_snapshot())) OR xid = ANY (${running}::xid8[]))`;
}

/** A list of JSON goes as text, or an item that is an array would come back as a second dimension. */
function imageOf(alias: string, column: Column): string {
  return columnName(alias, column) + (column.type === 'Json' && column.isList ? '::text' : '');
}

/** Logs the rows of `from`, which has the alias. */
export function logRowsSql(model: Model, isNew: boolean, alias: string, from: string): string {
  const key = model.key.map((column) => selectItem(column, columnName(alias, column)));
  const columns = Array.from(isNew ? model.key : model.columns.values(), (column) => imageOf(alias, column));
  const image = `(SELECT to_json("#image") FROM (SELECT ${columns.join(', ')}) "#image")`;
  return `${INSERT} SELECT ${literal(model.name)}, to_json(ROW(${key.join(', ')}))::text, ${isNew}, ${image} ${from}`;
}

/** Logs the links of `from`, whose alias is `link`. */
export function logLinksSql(relation: Relation, isNew: boolean, from: string): string {
  return `${INSERT} SELECT ${literal(sourceOfLinks(relation))}, NULL, ${isNew}, to_json(link) ${from}`;
}

/** The matching rows of a model, or with `links`, their links on that relation. */
export interface Logged {
  model: Model;
  filter: Filter;
  links?: Relation;
}

function keySql({ key }: Model, alias: string): string {
  return key.map((column) => columnName(alias, column)).join(', ');
}

function entriesSql({ model, filter, links }: Logged, isNew: boolean, builder: Builder): string {
  const alias = builder.alias();
  const rows = rowsSql({ model, filter }, alias, '', builder);
  if (links) {
    const { table, own } = linkTable(links);
    return logLinksSql(
      links,
      isNew,
      `FROM ${table} link WHERE link.${own} IN (SELECT ${columnName(alias, model.id as Column)} ${rows})`,
    );
  }
  // Entries get their ids while their rows are locked, so the ids of one row's entries are in the order of its changes.
  return logRowsSql(
    model,
    isNew,
    alias,
    `FROM (SELECT ${alias}.* ${rows} ORDER BY ${keySql(model, alias)} FOR NO KEY UPDATE OF ${alias}) ${alias}`,
  );
}

/** Takes the lock of a delete. It waits for writers that are adding children to the rows, and keeps out later ones. */
export async function lockForDelete(runner: Runner, { model, filter }: Logged): Promise<void> {
  const shape = new Shape();
  shape.key = `lock ${model.serial}`;
  shape.filter(filter);
  const statement = statementFor(shape, (builder) => {
    const alias = builder.alias();
    const rows = rowsSql({ model, filter }, alias, '', builder);
    return `SELECT count(*) FROM (SELECT ${rows} ORDER BY ${keySql(model, alias)} FOR UPDATE OF ${alias}) locked`;
  });
  await runner.query(statement);
}

/** Locks and logs rows in one statement, without reading them. Gives the number of the first part's. */
export async function logRows(runner: Runner, parts: Logged[], isNew: boolean): Promise<number> {
  const shape = new Shape();
  shape.key = `log ${isNew}`;
  for (const { model, filter, links } of parts) {
    shape.key += ` ${(links ?? model).serial}`;
    shape.filter(filter);
  }
  const statement = statementFor(shape, (builder) => {
    const names = parts.map((part) => builder.define(`${entriesSql(part, isNew, builder)} RETURNING 1`));
    return `SELECT count(*)::integer, ${NOTIFY_SQL} FROM ${names[0]}`;
  });
  return (await runner.query<unknown[]>(statement)).rows[0]?.[0] as number;
}

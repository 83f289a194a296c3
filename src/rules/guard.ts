import { flatten } from '../base/lists';
import type { Fields } from '../base/objects';
import { asRows, type Column, type Model, type Relation, type Row } from '../datamodel/model';
import { sizeOf } from '../datamodel/sizes';
import { holds } from '../query/evaluate';
import { and, columnsIn, type Filter } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import { toPrismaOrder, type Order } from '../query/order';
import type { Policy } from './policy';

/** A read with its nested relations, as the caller means it: no rules are in it yet. It becomes one statement. */
export interface Query {
  model: Model;
  filter: Filter;
  /** The id is always read, too. */
  columns: Iterable<Column>;
  relations?: Map<Relation, Query>;
  counts?: Map<Relation, Filter>;
  order?: Order;
  skip?: number;
  take?: number;
  distinct?: Column[];
  /** The id of a row that is known to be readable. */
  cursor?: unknown;
}

type Mask = (row: Row) => void;

export interface GuardedQuery {
  args: Fields;
  /** Blanks the fields of a result that the viewer may not see. Absent if there are none. */
  mask?: Mask;
}

/** Turns a query into Prisma's arguments, with the viewer's rules added at every level. */
export function guardQuery(query: Query, policy: Policy, rule: Filter = policy.readable(query.model)): GuardedQuery {
  const { model, order, skip, take, distinct, cursor } = query;
  const { select, masks } = guardSelection(query, policy);
  const args: Fields = { select };

  const filter = and(rule, policy.restrict(query.filter));
  if (filter !== true) args.where = toPrismaWhere(model, filter);
  if (order) {
    policy.checkOrder(order);
    args.orderBy = toPrismaOrder(order);
  }
  if (distinct) {
    for (const column of distinct) policy.checkColumn(column);
    args.distinct = distinct.map(({ name }) => name);
  }
  if (cursor !== undefined) args.cursor = { [model.id.name]: cursor };
  if (skip) args.skip = skip;
  if (take !== undefined) args.take = take;

  const mask: Mask = (row) => masks.forEach((apply) => apply(row));
  return masks.length > 0 ? { args, mask } : { args };
}

function guardSelection(
  { model, columns, relations, counts }: Query,
  policy: Policy,
): { select: Fields; masks: Mask[] } {
  const select: Fields = { [model.id.name]: true };
  const masks: Mask[] = [];
  const secrets = new Map<Column, Filter>();
  const read = (column: Column): void => {
    if (select[column.name]) return;
    select[column.name] = true;
    const rule = policy.revealing(column);
    if (rule === true) return;
    secrets.set(column, rule);
    columnsIn(rule).forEach(read);
  };
  for (const column of columns) read(column);
  if (secrets.size > 0) masks.push((row) => blankSecrets(secrets, row));

  for (const [relation, nested] of relations ?? []) {
    const { args, mask } = guardQuery(nested, policy, policy.readableThrough(relation));
    select[relation.name] = args;
    if (mask) masks.push((row) => asRows(row[relation.name]).forEach(mask));
  }

  if (counts?.size) {
    const counted: Fields = {};
    for (const [relation, filter] of counts) {
      const readable = and(policy.readableThrough(relation), policy.restrict(filter));
      counted[relation.name] = readable === true || { where: toPrismaWhere(relation.target, readable) };
    }
    select._count = { select: counted };
  }
  return { select, masks };
}

function blankSecrets(secrets: Map<Column, Filter>, row: Row): void {
  const hidden = [...secrets].filter(([, rule]) => holds(rule, row) !== true);
  for (const [column] of hidden) row[column.name] = null;
}

/** What one of a query's `counts` came to in a row. */
export function countIn(row: Row, { name }: Relation): number {
  return (row._count as Row)[name] as number;
}

/** About how many bytes the rows that a query returned take, with their relations. */
export function sizeOfResult({ columns, relations }: Query, rows: Row[]): number {
  let size = sizeOf(columns, rows);
  for (const [{ name }, nested] of relations ?? []) {
    size += sizeOfResult(nested, flatten(rows.map((row) => asRows(row[name]))));
  }
  return size;
}

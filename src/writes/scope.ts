import type { Budget } from '../base/budget';
import { linkingColumns } from '../datamodel/keys';
import type { Column, Model, Row } from '../datamodel/model';
import { isWide } from '../datamodel/sizes';
import type { PrismaLender } from '../db/prisma-client';
import type { Runner } from '../db/runner';
import type { Filter } from '../query/filter';
import { everyRow } from '../query/page';
import { columnFields, rowsQuery, type EachQuery } from '../query/query';
import type { Policy } from '../rules/policy';
import { readValue } from '../sql/read';
import type { RowEvent } from './events';

/** What the statements of one transaction or savepoint share. */
export interface WriteScope {
  runner: Runner;
  lendPrisma: PrismaLender;
  policy: Policy;
  budget: Budget;
  /** Sent when the transaction commits. */
  events: RowEvent[];
  /**
   * Writes first take the quick way, on which a failure cannot say which input caused it. After one, the transaction is
   * run again with care: step by step, and looking for taken values before it inserts.
   */
  isCareful: boolean;
  /** Asks for that second run, and gives the error that ends this one. */
  startOver(): Error;
  /** The `afterWrite` hooks that the write in progress has yet to run. */
  afterWrites: (() => Promise<unknown>)[];
  /** How many hooks this write is within. */
  hookDepth: number;
  /** Runs a hook with a `ctx` whose `db` works in the scope. */
  withContext(scope: WriteScope, hook: (ctx: object) => unknown): Promise<unknown>;
  /** Called once the transaction has committed. */
  afterCommit: Set<() => void>;
}

const useful = new WeakMap<Model, Column[]>();

/** The columns that a write returns: enough to link rows, to send events, and to settle most checks at once. Hooks get all. */
export function usefulColumns(model: Model): Column[] {
  let columns = useful.get(model);
  if (!columns) {
    const watched = Object.values(model.definition.events ?? {}).flatMap(Object.keys);
    const isSmall = (column: Column): boolean =>
      !isWide(column) && column.type !== 'DateTime' && column.type !== 'Decimal';
    const others = [...model.columns.values()].filter(
      (column) => model.definition.hooks || isSmall(column) || watched.includes(column.name),
    );
    useful.set(model, (columns = [...new Set([...linkingColumns(model), ...others])]));
  }
  return columns;
}

// These three read for a write's own use. They add no rules and mask no field, so their rows never go to a caller.

export function findRows(
  { runner, budget }: WriteScope,
  model: Model,
  filter: Filter,
  columns = linkingColumns(model),
): Promise<Row[]> {
  return readValue(runner, rowsQuery(model, filter, columns, everyRow(model, budget.limits)), budget) as Promise<Row[]>;
}

/** Rows are locked in the order of their keys, so that two writers do not deadlock. The filter is tested again after a wait. */
export function lockRows(
  { runner, budget }: WriteScope,
  model: Model,
  filter: Filter,
  columns: Column[],
): Promise<Row[]> {
  const query = { ...rowsQuery(model, filter, columns, everyRow(model, budget.limits)), locks: true };
  return readValue(runner, query, budget) as Promise<Row[]>;
}

export async function findEach(
  { runner, budget }: WriteScope,
  wanted: Pick<EachQuery, 'model' | 'columns' | 'tuples' | 'filter'>,
  columns: Column[] = [],
): Promise<(Row | null)[]> {
  if (wanted.tuples.length === 0) return [];
  return (await readValue(
    runner,
    { kind: 'each', name: '', ...wanted, fields: columnFields(columns) },
    budget,
  )) as (Row | null)[];
}

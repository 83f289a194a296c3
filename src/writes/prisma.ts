import { DbNull, isJsonNull } from '@prisma/client/runtime/client';
import { stringifyExactly } from '../base/json';
import { inSlices, sum } from '../base/lists';
import type { Fields } from '../base/objects';
import { FineDate } from '../datamodel/instant';
import { columnNamed, isText, type Column, type Model, type Row } from '../datamodel/model';
import {
  and,
  compare,
  equalTo,
  forEachCondition,
  or,
  type Comparison,
  type Filter,
  type Related,
} from '../query/filter';
import { escapeLike, foldsSigma } from '../sql/comparison';
import { Arithmetic } from './arithmetic';
import type { WriteScope } from './scope';

interface Table {
  createManyAndReturn(args: Fields): Promise<Row[]>;
  updateMany(args: Fields): Promise<{ count: number }>;
  updateManyAndReturn(args: Fields): Promise<Row[]>;
  deleteMany(args: Fields): Promise<{ count: number }>;
}

/** Runs a call of Prisma Client in the transaction. This is the one cast between metadata and the generated client. */
export function withTable<Result>(
  { lendPrisma, runner }: WriteScope,
  model: Model,
  call: (table: Table) => Promise<Result>,
): Promise<Result> {
  return lendPrisma(runner, (prisma) => call((prisma as Fields)[model.delegate] as Table));
}

export function selecting(columns: Iterable<Column>): Fields {
  return Object.fromEntries(Array.from(columns, ({ name }) => [name, true]));
}

/**
 * Past 32,766 values, Prisma runs a statement once for each part of its lists. Under NOT or OR that is another
 * statement than the one meant: a delete would take the rows that it was told to spare.
 */
const MAX_VALUES = 32_000;

/** Infinity for a condition to which Prisma would give another meaning than sql/ does. */
function valuesIn(filter: Filter): number {
  const counts: number[] = [];
  forEachCondition(filter, (condition) => {
    if (condition.kind === 'related') {
      // Prisma takes a foreign key for set if any of its columns is. PostgreSQL asks for all of them.
      const isPartly = condition.filter === true && Number(condition.relation.foreignKey?.columns.length) > 1;
      return void counts.push(isPartly ? Infinity : valuesIn(condition.filter));
    }
    if (condition.kind === 'among') return void counts.push(Infinity);
    const { column, operator, value, path } = condition;
    const isPlainJson = !path && !column.isList && column.native !== 'Json' && ['equals', 'isNull'].includes(operator);
    const isOdd =
      column.type === 'Json'
        ? !isPlainJson
        : column.type === 'String'
          ? !isText(column)
          : column.native === 'Money' || (column.type === 'Bytes' && column.isList);
    const values = [value].flat();
    counts.push(
      isOdd || foldsSigma(condition) || values.some((item) => item instanceof FineDate) ? Infinity : values.length,
    );
  });
  return sum(counts);
}

/** Whether the filter can be the `where` of Prisma's own statement. If not, its rows are locked first, and written by key. */
export function suitsPrisma(model: Model, filter: Filter): boolean {
  // With no foreign keys in the database, Prisma reads the rows in one statement and writes them in another.
  return model.hasForeignKeys && valuesIn(filter) <= MAX_VALUES;
}

/** Prisma drops microseconds, so a key that has them is given as its millisecond. */
function sameValue(column: Column, time: unknown): Filter {
  if (!(time instanceof FineDate)) return equalTo([column], [time]);
  return and(compare(column, 'gte', new Date(time.getTime())), compare(column, 'lt', new Date(time.getTime() + 1)));
}

export function hasFineKey({ key }: Model, row: Row): boolean {
  return key.some(({ name }) => row[name] instanceof FineDate);
}

/** Runs a statement for each slice of the rows, with a `where` that names them. `write` gives how many it wrote. */
export async function byKeys(model: Model, rows: Row[], write: (where: Fields) => Promise<number>): Promise<void> {
  const { key } = model;
  const [only] = key.length === 1 && !rows.some((row) => hasFineKey(model, row)) ? key : [];
  const named = (row: Row): Filter => and(...key.map((column) => sameValue(column, row[column.name])));
  await inSlices(rows, only ? 10_000 : 500, async (slice) => {
    const filter = only
      ? compare(
          only,
          'in',
          slice.map((row) => row[only.name]),
        )
      : or(...slice.map(named));
    if ((await write(toPrismaWhere(model, filter))) <= slice.length) return [];
    throw new Error(`Prisma cannot tell two ${model.name} records apart, as their keys differ by under a millisecond.`);
  });
}

export function toPrismaWhere(model: Model, filter: Filter): Fields {
  if (typeof filter === 'boolean') return filter ? {} : { [(model.key[0] as Column).name]: { in: [] } };
  switch (filter.kind) {
    case 'AND':
    case 'OR':
      return { [filter.kind]: filter.filters.map((part) => toPrismaWhere(model, part)) };
    case 'NOT':
      return { NOT: toPrismaWhere(model, filter.filter) };
    case 'related':
      return { [filter.relation.name]: relationCondition(filter) };
    case 'comparison':
      return { [filter.column.name]: columnCondition(filter) };
    case 'among':
      throw new Error('Rows with a compound key are written through byKeys.');
  }
}

function relationCondition({ relation, filter }: Related): Fields {
  const where = toPrismaWhere(relation.target, filter);
  if (relation.isList) return { some: where };
  return filter === true && !relation.isRequired ? { isNot: null } : { is: where };
}

function columnCondition({ column, operator, value, insensitive }: Comparison): Fields {
  if (operator === 'isNull') return { equals: toPrismaValue(column, null) };
  // Prisma turns these into LIKE patterns, and leaves their wildcards as they are.
  const isPattern = ['contains', 'startsWith', 'endsWith'].includes(operator) || (operator === 'equals' && insensitive);
  const operand = isPattern ? escapeLike(value as string) : toPrismaValue(column, value);
  return insensitive ? { [operator]: operand, mode: 'insensitive' } : { [operator]: operand };
}

/** Prisma reads meaning into some JSON, such as the key `$type`. What `toJSON` returns is stored as it is. */
function toPrismaValue(column: Column, value: unknown): unknown {
  if (column.type !== 'Json') return value;
  const wrap = (item: unknown): object => ({
    toJSON: () => ({ $type: 'Json', value: isJsonNull(item) ? 'null' : stringifyExactly(item) }),
  });
  if (column.isList) return (value as unknown[]).map(wrap);
  return value === null ? DbNull : wrap(value);
}

export function toPrismaData(model: Model, values: Row): Row {
  const data: Row = {};
  for (const [name, value] of Object.entries(values)) {
    data[name] =
      value instanceof Arithmetic
        ? { [value.operation]: value.operand }
        : toPrismaValue(columnNamed(model, name), value);
  }
  return data;
}

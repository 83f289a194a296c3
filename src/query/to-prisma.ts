import { DbNull } from '@prisma/client/runtime/client';
import { TrellisError } from '../base/errors';
import { sum } from '../base/lists';
import type { Fields } from '../base/objects';
import type { Column, Model } from '../datamodel/model';
import type { Comparison, Filter, Related } from './filter';

/**
 * Past 32,766 values, Prisma runs a statement once for each part of its lists. Under NOT or OR that is another
 * statement than the one meant: a delete would take the rows that it was told to spare.
 */
const MAX_VALUES = 32_000;

export function toPrismaWhere(model: Model, filter: Filter): Fields {
  if (valuesIn(filter) <= MAX_VALUES) return translate(model, filter);
  throw new TrellisError('LIMIT_EXCEEDED', `The limit is ${MAX_VALUES} values in all the lists of one filter.`);
}

function valuesIn(filter: Filter): number {
  if (typeof filter === 'boolean') return 0;
  if (filter.kind === 'comparison')
    return Array.isArray(filter.value) && filter.operator === 'in' ? filter.value.length : 1;
  return 'filters' in filter ? sum(filter.filters.map(valuesIn)) : valuesIn(filter.filter);
}

function translate(model: Model, filter: Filter): Fields {
  if (typeof filter === 'boolean') return filter ? {} : { [model.id.name]: { in: [] } };
  switch (filter.kind) {
    case 'AND':
    case 'OR':
      return { [filter.kind]: filter.filters.map((part) => translate(model, part)) };
    case 'NOT':
      return { NOT: translate(model, filter.filter) };
    case 'related':
      return { [filter.relation.name]: relationCondition(filter) };
    case 'comparison':
      return { [filter.column.name]: columnCondition(filter) };
  }
}

function relationCondition({ relation, filter }: Related): Fields {
  const where = translate(relation.target, filter);
  if (relation.isList) return { some: where };
  return filter === true ? { isNot: null } : { is: where };
}

function columnCondition({ column, operator, value, insensitive }: Comparison): Fields {
  if (operator === 'isNull') return { equals: toPrismaValue(column, null) };
  // Prisma turns these into LIKE patterns, and leaves their wildcards as they are.
  const isPattern =
    operator === 'contains' ||
    operator === 'startsWith' ||
    operator === 'endsWith' ||
    (operator === 'equals' && insensitive);
  const operand = isPattern ? (value as string).replace(/[\\%_]/g, '\\$&') : toPrismaValue(column, value);
  return insensitive ? { [operator]: operand, mode: 'insensitive' } : { [operator]: operand };
}

/** Prisma reads meaning into some JSON, such as the key `$type`. What `toJSON` returns is stored as it is. */
export function toPrismaValue(column: Column, value: unknown): unknown {
  if (column.type !== 'Json') return value;
  return value === null ? DbNull : { toJSON: () => ({ $type: 'Json', value: JSON.stringify(value) }) };
}

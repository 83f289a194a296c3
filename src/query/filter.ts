import type { Column, Model, Relation } from '../datamodel/model';

/**
 * A `where`, parsed. The functions below fold `true` and `false` away, so a constant is only ever the whole filter.
 * That matters: Prisma drops `{}` inside OR, and `OR: []` inside AND.
 */
export type Filter = boolean | Junction | Negation | Comparison | Related;

export interface Junction {
  kind: 'AND' | 'OR';
  filters: Filter[];
}

export interface Negation {
  kind: 'NOT';
  filter: Filter;
}

export type Operator =
  | ('isNull' | 'equals' | 'in' | 'lt' | 'lte' | 'gt' | 'gte')
  | ('contains' | 'startsWith' | 'endsWith')
  | ('has' | 'hasSome' | 'hasEvery' | 'isEmpty');

export interface Comparison {
  kind: 'comparison';
  column: Column;
  operator: Operator;
  value: unknown;
  insensitive: boolean;
}

/** A related row exists and matches. `none`, `every` and `isNot` are negations of this. */
export interface Related {
  kind: 'related';
  relation: Relation;
  filter: Filter;
}

function junction(kind: Junction['kind'], parts: Filter[]): Filter {
  const neutral = kind === 'AND';
  const filters: Filter[] = [];
  for (const part of parts) {
    if (part === !neutral) return part;
    if (typeof part === 'boolean') continue;
    if (part.kind === kind) filters.push(...part.filters);
    else filters.push(part);
  }
  return filters.length > 1 ? { kind, filters } : (filters[0] ?? neutral);
}

export function and(...filters: Filter[]): Filter {
  return junction('AND', filters);
}

export function or(...filters: Filter[]): Filter {
  return junction('OR', filters);
}

export function not(filter: Filter): Filter {
  if (typeof filter === 'boolean') return !filter;
  return filter.kind === 'NOT' ? filter.filter : { kind: 'NOT', filter };
}

export function compare(column: Column, operator: Operator, value: unknown, insensitive = false): Filter {
  if (operator === 'in' && (value as unknown[]).length === 0) return false;
  return { kind: 'comparison', column, operator, value, insensitive };
}

export function isNull(column: Column): Filter {
  return !column.isRequired && compare(column, 'isNull', null);
}

export function related(relation: Relation, filter: Filter): Filter {
  if (filter === false) return false;
  if (filter === true && relation.isRequired && !relation.isList) return true;
  return { kind: 'related', relation, filter };
}

export function idIn(model: Model, ids: unknown[]): Filter {
  return ids.length === 1 ? compare(model.id, 'equals', ids[0]) : compare(model.id, 'in', ids);
}

/** Rebuilds a filter with each of its conditions replaced. `negated` says whether an odd number of NOTs is above it. */
export function mapConditions(
  filter: Filter,
  replace: (condition: Comparison | Related, negated: boolean) => Filter,
  negated = false,
): Filter {
  if (typeof filter === 'boolean') return filter;
  switch (filter.kind) {
    case 'AND':
    case 'OR':
      return junction(
        filter.kind,
        filter.filters.map((part) => mapConditions(part, replace, negated)),
      );
    case 'NOT':
      return not(mapConditions(filter.filter, replace, !negated));
    default:
      return replace(filter, negated);
  }
}

/** The row's own columns on which the filter depends, foreign keys included. */
export function columnsIn(filter: Filter): Column[] {
  const columns: Column[] = [];
  mapConditions(filter, (condition) => {
    const column = condition.kind === 'comparison' ? condition.column : condition.relation.foreignKey;
    if (column) columns.push(column);
    return condition;
  });
  return columns;
}

/**
 * The same rows, but false wherever SQL would say "unknown". A rule needs this: under a caller's NOT, "unknown AND x"
 * would show whether x holds for a hidden row.
 */
export function definite(filter: Filter, negated = false): Filter {
  return mapConditions(
    filter,
    (condition, isNegated) => {
      if (condition.kind === 'related') {
        const { relation } = condition;
        return relation.isList ? condition : related(relation, definite(condition.filter, isNegated));
      }
      if (condition.operator === 'isNull') return condition;
      const missing = isNull(condition.column);
      return isNegated ? or(condition, missing) : and(condition, not(missing));
    },
    negated,
  );
}

import { and, compare, isNull, not, or, related, type Filter } from '../query/filter';
import { isNullable, type Order, type OrderTerm } from '../query/order';
import type { Column, Row } from '../datamodel/model';
import { getLoaded, linkKey } from './loaded';

/** A row's place in an order: its value for each key. */
export type Position = unknown[];

export function positionOf(order: Order, row: Row): Position {
  return order.map((term) => keyOf(term, row));
}

export function keyOf({ via, column, count }: OrderTerm, row: Row): unknown {
  let holder: Row | null = row;
  for (const relation of via) holder &&= getLoaded(holder, linkKey(relation, 'one', {})) as Row | null;
  if (column) return holder?.[column.name] ?? null;
  return holder ? getLoaded(holder, linkKey(count, 'count', {})) : 0;
}

/**
 * The rows that come after a position, in an order of columns. Each key's bound stands alone in front of its OR, so
 * that PostgreSQL can start an index scan there.
 */
export function after([term, ...rest]: Order, [value, ...restValues]: Position, isInclusive: boolean): Filter {
  if (!term) return isInclusive;
  const later = after(rest, restValues, isInclusive);
  if (typeof later === 'boolean') return beyond(term, value, later);
  return and(beyond(term, value, true), or(beyond(term, value, false), later));
}

function beyond(term: OrderTerm, value: unknown, orEqual: boolean): Filter {
  const { via, descending, nullsFirst } = term;
  const column = term.column as Column;
  const through = (filter: Filter): Filter => via.reduceRight((inner, relation) => related(relation, inner), filter);
  const hasNoValue = isNullable(term) && not(through(not(isNull(column))));

  if (value === null) return nullsFirst ? orEqual || not(hasNoValue) : orEqual && hasNoValue;
  return or(through(valuesBeyond(column, value, descending, orEqual)), !nullsFirst && hasNoValue);
}

function valuesBeyond(column: Column, value: unknown, descending: boolean, orEqual: boolean): Filter {
  // Prisma cannot compare booleans or enums, but they have few enough values to list.
  const all: unknown[] | undefined =
    column.type === 'Boolean' ? [false, true] : column.enum?.values.map(({ name }) => name);
  if (!all) return compare(column, descending ? (orEqual ? 'lte' : 'lt') : orEqual ? 'gte' : 'gt', value);
  const ordered = descending ? all.toReversed() : all;
  const rest = ordered.slice(ordered.indexOf(value) + (orEqual ? 0 : 1));
  return or(...rest.map((item) => compare(column, 'equals', item)));
}

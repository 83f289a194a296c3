import type { Relation } from '../datamodel/model';
import { isNullable, type Order, type OrderTerm } from '../query/order';
import type { Builder } from './builder';
import { columnSql } from './columns';
import { rowsSql } from './filter';

/** What a term sorts by, for the row with the alias. A related row that is hidden gives what a missing one does. */
export function sortKeySql(term: OrderTerm, alias: string, builder: Builder): string {
  const { via, column, count, visible, insensitive } = term;

  function from(holder: string, step: number): string {
    const relation: Relation | undefined = via[step] ?? (step === via.length ? count : undefined);
    if (!relation) return column ? columnSql(holder, column) : 'count(*)';
    const inner = builder.alias();
    const rows = { model: relation.target, relation, filter: visible?.[step] ?? true };
    return `(SELECT ${from(inner, step + 1)} ${rowsSql(rows, inner, holder, builder)})`;
  }
  const key = from(alias, 0);
  if (count && via.length > 0) return `COALESCE(${key}, 0)`;
  return insensitive ? `lower(${key})` : key;
}

/** `keys` has the expression of each term. */
export function orderBySql(order: Order, keys: string[]): string {
  const terms = order.map((term, index) => {
    // Without NULLS, an ordinary index serves the order in both directions.
    const isUsual = !isNullable(term) || term.nullsFirst === term.descending;
    return `${keys[index]}${term.descending ? ' DESC' : ''}${isUsual ? '' : term.nullsFirst ? ' NULLS FIRST' : ' NULLS LAST'}`;
  });
  return terms.join(', ');
}

/** One value of a position. `isNull` is undefined if only the database knows. */
export interface Operand {
  sql: () => string;
  isNull?: boolean;
}

function beyond(term: OrderTerm, key: string, { sql, isNull }: Operand, orEqual: boolean): string {
  const { descending, nullsFirst } = term;
  const fromValue = (): string => {
    const comparison = `${key} ${descending ? '<' : '>'}${orEqual ? '=' : ''} ${sql()}`;
    return isNullable(term) && !nullsFirst ? `(${comparison} OR ${key} IS NULL)` : comparison;
  };
  if (!isNullable(term) || isNull === false) return fromValue();
  const fromNull = nullsFirst ? (orEqual ? 'TRUE' : `${key} IS NOT NULL`) : orEqual ? `${key} IS NULL` : 'FALSE';
  return isNull ? fromNull : `CASE WHEN ${sql()} IS NULL THEN ${fromNull} ELSE ${fromValue()} END`;
}

/**
 * The rows that come after a position. Each key's bound stands alone in front of its OR, so that PostgreSQL can start
 * an index scan there.
 */
export function afterSql(
  order: Order,
  keys: string[],
  position: Operand[],
  isInclusive: boolean,
  index: number = 0,
): string {
  const [term, key, operand] = [order[index] as OrderTerm, keys[index] as string, position[index] as Operand];
  if (index === order.length - 1) return beyond(term, key, operand, isInclusive);
  const later = afterSql(order, keys, position, isInclusive, index + 1);
  return `(${beyond(term, key, operand, true)} AND (${beyond(term, key, operand, false)} OR ${later}))`;
}

import type { Column } from '../datamodel/model';
import type { Filter } from '../query/filter';
import type { Builder } from './builder';
import { operandSql, SIGNS } from './comparison';
import { asValueOf } from './names';

// PostgreSQL carries an equality across a join, but not a range. To find the posts after some id that have a tag, a merge
// join would then read the links from the very first. So a range on a key is said again of the column that refers to it.

/** A comparison that holds for every row of a subquery. */
export interface Range {
  column: Column;
  sign: string;
  value: () => string;
}

const KEY_TYPES = new Set(['Uuid', 'String', 'Int', 'BigInt']);
/** Two cursors and two conditions. Without a limit, the SQL would grow with the square of the filter. */
const MOST_CARRIED = 4;

/** The ranges among the conditions that the filter asks of all its rows. */
export function rangesIn(filter: Filter, builder: Builder): Range[] {
  if (typeof filter === 'boolean') return [];
  if (filter.kind === 'AND') return filter.filters.flatMap((part) => rangesIn(part, builder));
  if (filter.kind !== 'comparison' || filter.insensitive || !/^[lg]te?$/.test(filter.operator)) return [];
  return [{ column: filter.column, sign: SIGNS[filter.operator as 'lt'], value: () => operandSql(filter, builder) }];
}

/** The ranges on `outer`, as conditions on `sql`, which a join makes equal to it. `inner` has the type of `sql`. */
export function carriedRanges(ranges: Range[], outer: Column, inner: Column, sql: string): string[] {
  if (!KEY_TYPES.has(outer.type) || outer.type !== inner.type || outer.native !== inner.native) return [];
  return ranges
    .filter(({ column }) => column === outer)
    .slice(0, MOST_CARRIED)
    .map(({ sign, value }) => `${sql} ${sign} ${asValueOf(outer, value())}`);
}

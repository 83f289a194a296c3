import { canonicalJson } from '../base/objects';
import type { Column, Row } from './model';
import { validatorOf, type Bounds } from './validation';

const SMALL_VALUE_BYTES = 40;
const UNBOUNDED_VALUE_BYTES = 200_000;
const widths = new WeakMap<Column, number>();

export function isWide(column: Column): boolean {
  return column.isList || column.type === 'Json' || column.type === 'String';
}

/** About how large a value of the column can be. The planner joins less when rows may be large. */
export function widthOf(column: Column): number {
  let width = widths.get(column);
  if (width === undefined) {
    const declared = (validatorOf(column, null) as Bounds | undefined)?.maxLength;
    width = isWide(column) ? (declared ?? UNBOUNDED_VALUE_BYTES) : SMALL_VALUE_BYTES;
    widths.set(column, width);
  }
  return width;
}

/** About how many bytes the columns take in these rows. Small values are bounded by the row limit, and left out. */
export function sizeOf(columns: Iterable<Column>, rows: Row[]): number {
  let size = 0;
  for (const column of columns) {
    if (!isWide(column)) continue;
    for (const row of rows) {
      const value = row[column.name];
      if (typeof value === 'string') size += value.length;
      else if (value) size += canonicalJson(value).length;
    }
  }
  return size;
}

import { maxLengthOf } from './bounds';
import type { Column } from './model';
import { validatorOf, type Bounds } from './validation';

const SMALL_VALUE_BYTES = 40;
const UNBOUNDED_VALUE_BYTES = 200_000;
const widths = new WeakMap<Column, number>();

export function isWide({ isList, type }: Column): boolean {
  return isList || type === 'Json' || type === 'String' || type === 'Bytes';
}

/** About how large a value of the column can be. A read that cannot be large need not be measured as it runs. */
export function widthOf(column: Column): number {
  let width = widths.get(column);
  if (width === undefined) {
    const declared = (validatorOf(column, null) as Bounds | undefined)?.maxLength ?? maxLengthOf(column);
    const isKey = column === column.model.id || column.relations.length > 0;
    width = !isWide(column) || isKey ? SMALL_VALUE_BYTES : (!column.isList && declared) || UNBOUNDED_VALUE_BYTES;
    widths.set(column, width);
  }
  return width;
}

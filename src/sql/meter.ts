import { isText } from '../datamodel/model';
import { isWide, widthOf } from '../datamodel/sizes';
import type { ColumnField, Field } from '../query/query';

// A nested read is one value, which PostgreSQL builds whole before it sends a byte. So a read that could pass the row or
// size limit counts down as it goes, in a setting that lasts for the transaction, and stops making rows below zero.

export type Resource = 'rows' | 'bytes';
export type Amounts = Record<Resource, number>;

export function startSql(resource: Resource, parameter: string): string {
  return `set_config('trellis.${resource}_left', ${parameter}, true) IS NOT NULL`;
}

export function leftSql(resource: Resource): string {
  return `current_setting('trellis.${resource}_left')::bigint`;
}

/** A condition that spends the amount, and holds unless that has overdrawn it. */
export function spendSql(resource: Resource, amount: string): string {
  return `set_config('trellis.${resource}_left', (${leftSql(resource)} - (${amount}))::text, true)::bigint >= 0`;
}

/** Spending takes longer than making a small row, and the limit on rows bounds what those add up to. */
const SMALL_ROW_BYTES = 256;

export function spendBytesSql(size: string): string {
  return `CASE WHEN ${size} <= ${SMALL_ROW_BYTES} THEN TRUE ELSE ${spendSql('bytes', size)} END`;
}

/** The least that a field adds to the JSON of its row, whatever its value. */
function overheadOf(field: Field, isNamed: boolean): number {
  return (isNamed ? field.name.length : 2) + '"":0,'.length;
}

/** The size of a row, without the rows that are nested in it. For text, PostgreSQL knows it without reading the text. */
export function rowSizeSql(fields: Field[], isNamed: boolean, valueOf: (field: ColumnField) => string): string {
  let fixed = 0;
  const sizes: string[] = [];
  for (const field of fields) {
    fixed += overheadOf(field, isNamed);
    if (field.kind !== 'column' || !isWide(field.column)) continue;
    const { column } = field;
    const isPlain = !column.isList && (column.type === 'Bytes' || isText(column));
    sizes.push(`COALESCE(octet_length((${valueOf(field)})${isPlain ? '' : '::text'}), 0)`);
  }
  return [`${fixed}::bigint`, ...sizes].join(' + ');
}

/** The most that a field can load for one row, by the request's shape alone. */
export function worstCase(field: Field): Amounts {
  const own = { rows: 0, bytes: overheadOf(field, true) + (field.kind === 'column' ? widthOf(field.column) : 0) };
  if (!('fields' in field)) return own;
  const each = {
    rows: Number(field.kind === 'list' || field.kind === 'one' || (field.kind === 'figures' && !!field.groups)),
    bytes: 0,
  };
  for (const inner of field.fields) {
    const { rows, bytes } = worstCase(inner);
    each.rows += rows;
    each.bytes += bytes;
  }
  const times = mostRowsOf(field);
  // Nothing times Infinity is still nothing.
  return { rows: each.rows * times || 0, bytes: own.bytes + (each.bytes * times || 0) };
}

function mostRowsOf(field: Field): number {
  if (field.kind === 'list') return field.page?.take ?? Infinity;
  if (field.kind === 'each') return field.tuples.length;
  return field.kind === 'figures' && field.groups ? (field.groups.take ?? Infinity) : 1;
}

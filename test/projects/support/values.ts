import { Decimal } from '@prisma/client/runtime/client';
import type { Column } from '../../../src/datamodel/model';

export const ROWS_PER_MODEL = 8;

const dates = (...texts: string[]) => texts.map((text) => new Date(text));
const TIMES = dates('1970-01-01T00:00:00Z', '1970-01-01T09:30:00.250Z', '1970-01-01T23:59:59.999Z');

// Few values, so that filters match and orders tie. They are at the edges of their types.
const BY_NATIVE_TYPE: Record<string, unknown[]> = {
  Bit: ['000', '101', '111'],
  VarBit: ['1', '01', '1010'],
  Xml: ['<a/>', '<b>x</b>'],
  Inet: ['192.0.2.1', '10.0.0.2', '2001:db8::1'],
  Char: ['a', 'ab', 'Bcde'],
  SmallInt: [-32768, 0, 7],
  Oid: [0, 7, 4294967295],
  Real: [-1.5, 0, 0.25],
  Money: ['-1.50', '0', '12345.67'].map((text) => new Decimal(text)),
  Date: dates('1999-12-31', '2024-02-29', '2026-01-01'),
  Timestamp: dates('1969-12-31T23:59:59Z', '2026-03-29T01:30:00Z', '2026-03-29T01:30:01Z'),
  Time: TIMES,
  Timetz: TIMES,
};
const BY_TYPE: Record<string, unknown[]> = {
  String: ['a', 'ab', 'B', '', `o'"é`],
  Uuid: ['00000000-0000-7000-8000-000000000001'],
  Int: [-2147483648, 0, 1, 2],
  Float: [-1e300, 0, 0.1, 2.5],
  BigInt: [-(2n ** 63n), 0n, 9007199254740993n],
  Decimal: ['-0.01', '0', '1.5', '99999999.99'].map((text) => new Decimal(text)),
  Boolean: [true, false],
  DateTime: dates('1969-12-31T23:59:59.999Z', '2026-03-29T01:30:00Z', '2026-03-29T01:30:00.001Z'),
  Json: [1, 2.5, 'ab', true, ['a', 1], { a: 1 }, { a: 'ab', b: ['a'] }, { a: null }, { a: { b: 2 } }],
  Bytes: [[], [0], [255, 92, 39]].map((bytes) => new Uint8Array(bytes)),
};

export function isInKey(column: Column) {
  return column.model.uniqueKeys.some(({ columns }) => columns.includes(column));
}

/** The value of a unique column in the row with this number. */
export function keyValue(column: Column, number: number): unknown {
  const n = number + 1;
  const values = column.enum?.values ?? [];
  return {
    String: `${number % 2 ? 'K' : 'k'}ey ${n}`,
    Uuid: `00000000-0000-7000-8000-${String(column.model.name.length * 100 + n).padStart(12, '0')}`,
    Int: n,
    BigInt: 9007199254740990n + BigInt(n),
    Decimal: new Decimal(n).div(4),
    DateTime: new Date(Date.UTC(2026, 0, n)),
    Bytes: new Uint8Array([n, 0, 255]),
    Enum: values[number % values.length]?.name,
  }[column.type as string];
}

/** The values that a column has in a world, or that its items have. */
export function valuesFor(column: Column): unknown[] {
  const key = column.relations[0]?.foreignKey;
  if (key) return valuesFor(key.references[key.columns.indexOf(column)]);
  if (isInKey(column)) return Array.from({ length: ROWS_PER_MODEL }, (_, number) => keyValue(column, number));
  return column.enum?.values.map(({ name }) => name) ?? BY_NATIVE_TYPE[column.native ?? ''] ?? BY_TYPE[column.type];
}

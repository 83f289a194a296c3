import { types } from 'node:util';
import { Decimal } from '@prisma/client/runtime/client';
import { TrellisError, type ErrorExtensions } from '../base/errors';
import { ExactNumber } from '../base/json';
import { dateFrom } from './instant';

type Entries = [string, Frozen][];

/** A value as JSON, with its types. Every object is wrapped, so that a user's own JSON is never mistaken for one of these. */
type Frozen =
  | (string | number | boolean | null)
  | Frozen[]
  | { date: string }
  | { bigint: string }
  | { decimal: string }
  | { bytes: string }
  | { number: string }
  | { error: string; extensions: ErrorExtensions }
  /** Format 1 kept a row's relation fields apart, in `loaded`, and a single one under its bare name. */
  | { fields: Entries; loaded?: Entries };

export function freeze(value: unknown): string {
  return JSON.stringify(encode(value));
}

export function thaw(text: string): unknown {
  return decode(JSON.parse(text) as Frozen);
}

function encode(value: unknown): Frozen {
  if (typeof value === 'bigint') return { bigint: value.toString() };
  if (typeof value !== 'object' || value === null) return (value ?? null) as Frozen;
  if (Array.isArray(value)) return value.map(encode);
  if (types.isDate(value)) return { date: value.toJSON() };
  if (types.isUint8Array(value)) return { bytes: Buffer.from(value).toString('base64') };
  if (value instanceof ExactNumber) return { number: value.digits };
  if (Decimal.isDecimal(value)) return { decimal: value.toString() };
  if (value instanceof TrellisError) return { error: value.message, extensions: value.extensions };
  const defined = Object.entries(value).filter(([, item]) => item !== undefined);
  return { fields: defined.map(([key, item]) => [key, encode(item)]) };
}

function decode(frozen: Frozen): unknown {
  if (typeof frozen !== 'object' || frozen === null) return frozen;
  if (Array.isArray(frozen)) return frozen.map(decode);
  if ('date' in frozen) return dateFrom(frozen.date);
  if ('bytes' in frozen) return new Uint8Array(Buffer.from(frozen.bytes, 'base64'));
  if ('number' in frozen) return new ExactNumber(frozen.number);
  if ('bigint' in frozen) return BigInt(frozen.bigint);
  if ('decimal' in frozen) return new Decimal(frozen.decimal);
  if ('error' in frozen) return new TrellisError(frozen.extensions.code, frozen.error, frozen.extensions);
  const loaded = (frozen.loaded ?? []).map(([key, item]) => [key.includes(' ') ? key : `${key} one`, item] as const);
  return Object.fromEntries([...frozen.fields, ...loaded].map(([key, item]) => [key, decode(item)]));
}

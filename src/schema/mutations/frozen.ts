import { types } from 'node:util';
import { Decimal } from '@prisma/client/runtime/client';
import { TrellisError, type ErrorExtensions } from '../../base/errors';
import { LOADED, type LoadedRow } from '../../planner/loaded';

type Entries = [string, Frozen][];

/** A result as JSON. Every object is wrapped, so that a user's own JSON is never mistaken for one of these. */
type Frozen =
  | (string | number | boolean | null)
  | Frozen[]
  | { date: string }
  | { bigint: string }
  | { decimal: string }
  | { error: string; extensions: ErrorExtensions }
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
  if (types.isDate(value)) return { date: value.toISOString() };
  if (Decimal.isDecimal(value)) return { decimal: value.toString() };
  if (value instanceof TrellisError) return { error: value.message, extensions: value.extensions };
  const entries = (pairs: Iterable<[string, unknown]>): Entries =>
    [...pairs].filter(([, item]) => item !== undefined).map(([key, item]) => [key, encode(item)]);
  const loaded = (value as LoadedRow)[LOADED];
  return { fields: entries(Object.entries(value)), loaded: loaded && entries(loaded) };
}

function decode(frozen: Frozen): unknown {
  if (typeof frozen !== 'object' || frozen === null) return frozen;
  if (Array.isArray(frozen)) return frozen.map(decode);
  if ('date' in frozen) return new Date(frozen.date);
  if ('bigint' in frozen) return BigInt(frozen.bigint);
  if ('decimal' in frozen) return new Decimal(frozen.decimal);
  if ('error' in frozen) return new TrellisError(frozen.extensions.code, frozen.error, frozen.extensions);
  const entries = (pairs: Entries): [string, unknown][] => pairs.map(([key, item]) => [key, decode(item)]);
  const row: LoadedRow = Object.fromEntries(entries(frozen.fields));
  if (frozen.loaded) row[LOADED] = new Map(entries(frozen.loaded));
  return row;
}

import { randomUUID } from 'node:crypto';
import cuid from '@bugsnag/cuid';
import { createId } from '@paralleldrive/cuid2';
import { JsonNull } from '@prisma/client/runtime/client';
import { nanoid } from 'nanoid';
import { monotonicFactory } from 'ulid';
import { v7 as uuidV7 } from 'uuid';
import type { Column, Model, Row } from './model';
import { readValue } from './values';

const ulid = monotonicFactory();

/** The `@default` functions that Prisma leaves to its client. PostgreSQL has the others. */
const GENERATORS: Record<string, ((argument: unknown) => string) | undefined> = {
  uuid: (version) => (version === 7 ? uuidV7() : randomUUID()),
  cuid: (version) => (version === 2 ? createId() : cuid()),
  ulid: () => ulid(),
  nanoid: (length) => nanoid(length as number | undefined),
};

/** Undefined if the column has no default, or one that only PostgreSQL can work out. */
function defaultOf(column: Column, now: Date): unknown {
  const given = column.default;
  if (column.isUpdatedAt) return now;
  if (!given) return undefined;
  if ('call' in given) return given.call === 'now' ? now : GENERATORS[given.call]?.(given.args[0]);
  if (column.type !== 'Json') return readValue(column, given.value, [], []);
  const parse = (text: unknown): unknown => JSON.parse(text as string) ?? JsonNull;
  return column.isList ? (given.value as unknown[]).map(parse) : parse(given.value);
}

/** The values of a new row, with the defaults that Prisma Client would add. */
export function withDefaults(model: Model, values: Row, now: Date): Row {
  const row = { ...values };
  for (const column of model.columns.values()) {
    const value = Object.hasOwn(values, column.name) ? undefined : defaultOf(column, now);
    if (value !== undefined) row[column.name] = value;
  }
  return row;
}

/** Whether a new row must be given a value for the column. */
export function lacksDefault({ isRequired, isList, isUpdatedAt, default: given }: Column): boolean {
  return isRequired && !isList && !isUpdatedAt && !given;
}

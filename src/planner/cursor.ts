import { createHash } from 'node:crypto';
import type { Input } from '../query/input';
import { isNullable, nameOf, type Order } from '../query/order';
import type { InputPath, Problem } from '../base/errors';
import { canonicalJson } from '../base/objects';
import type { Model } from '../datamodel/model';
import { readItem } from '../datamodel/values';
import type { Position } from '../query/page';

/** Ties a cursor to the order that it was made for. */
export function orderStamp(model: Model, order: Order): string {
  const keys = order.map((term) => [nameOf(term), term.descending, isNullable(term) && term.nullsFirst]);
  return createHash('sha256')
    .update(`${model.name} ${JSON.stringify(keys)}`)
    .digest('base64url')
    .slice(0, 8);
}

/** A cursor holds the row's position rather than a reference to it, so it outlives the row. */
export function encodeCursor(stamp: string, position: Position): string {
  return Buffer.from(canonicalJson([stamp, ...position])).toString('base64url');
}

export function decodeCursor(model: Model, order: Order, cursor: string, path: InputPath, input: Input): Position {
  const [stamp, ...values] = parseList(Buffer.from(cursor, 'base64url').toString());
  if (typeof stamp === 'string' && stamp !== orderStamp(model, order)) {
    input.refuse(path, 'This cursor comes from another order. Keep the same orderBy, or start from the first page.');
    return [];
  }
  const problems: Problem[] = [];
  const position = order.map((term, index) => {
    const value = values[index];
    if (!term.column) return Number.isSafeInteger(value) ? value : undefined;
    return value === null && isNullable(term) ? null : readItem(term.column, value, path, problems);
  });
  if (values.length !== order.length || position.includes(undefined)) {
    input.refuse(path, 'This is not a cursor. Use one from `edges.cursor` or `pageInfo`, unchanged.');
  }
  return position;
}

function parseList(text: string): unknown[] {
  try {
    const parsed: unknown = JSON.parse(text);
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}

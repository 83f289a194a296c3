import { randomUUID } from 'node:crypto';
import { survivesDouble } from './numbers';
import { isPlainObject } from './objects';

/** A stored JSON number that a double cannot hold. It acts as the nearest one, and is sent and stored digit for digit. */
export class ExactNumber extends Number {
  constructor(readonly digits: string) {
    super(digits);
  }
}

/** JSON that goes into a response as it is. */
export class RawJson {
  constructor(readonly text: string) {}
}

/** JSON.stringify cannot write such a number, so it travels as a string that starts with this, which no caller knows. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]*)"`, 'g');

const MAY_BE_INEXACT = /[\d.]{16}|\d[eE]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function parseExactly(text: string): unknown {
  const marked = MAY_BE_INEXACT.test(text)
    ? text.replace(STRING_OR_NUMBER, (token) =>
        token.startsWith('"') || survivesDouble(token) ? token : `"${MARK}${token}"`,
      )
    : text;
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_, value: unknown) =>
    typeof value === 'string' && value.startsWith(MARK) ? new ExactNumber(value.slice(MARK.length)) : value,
  );
}

function holdsExactNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof ExactNumber || Object.values(value).some(holdsExactNumber);
}

function marking(value: unknown): unknown {
  if (value instanceof ExactNumber) return MARK + value.digits;
  if (Array.isArray(value)) return value.map(marking);
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, marking(item)]))
    : value;
}

/** Prepares a value for JSON.stringify, whose text must then go through `unmarkNumbers`. */
export function markNumbers(value: unknown): unknown {
  return holdsExactNumber(value) ? marking(value) : value;
}

export function unmarkNumbers(text: string): string {
  return text.includes(MARK) ? text.replace(MARKED, '$1') : text;
}

export function stringifyExactly(value: unknown): string {
  return unmarkNumbers(JSON.stringify(markNumbers(value)));
}

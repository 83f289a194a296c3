import { survivesDouble } from '../base/numbers';

// JSON.parse rounds numbers and does not tell. So a request with such a number is parsed a second time, from a text in
// which that number is replaced by one that parses to Infinity. The two results have the same shape, and the marked
// one shows where the other was rounded. Whether that matters depends on the type that is expected there.

/** A double keeps any number of up to 15 digits whose exponent has at most two. This is the start of any other. */
const LONG_NUMBER = String.raw`-?(?:[\d.]{16}|[\d.]{1,15}[eE][+-]?\d{3})`;
/** A quick test, which may also match inside a string. */
const MAY_HAVE_LONG_NUMBER = new RegExp(String.raw`[:,[]\s*${LONG_NUMBER}`);
const ESCAPE_QUOTE_OR_LONG_NUMBER = new RegExp(String.raw`\\.|"|(?<![\d.])${LONG_NUMBER}[\d.eE+-]*`, 'g');
const MARK = '1e999';

/** The JSON text with a mark for each number that a double would change, or undefined if it has no such number. */
export function markRoundedNumbers(json: string): string | undefined {
  if (!MAY_HAVE_LONG_NUMBER.test(json)) return undefined;
  const tokens = new RegExp(ESCAPE_QUOTE_OR_LONG_NUMBER);
  let marked = '';
  let copiedTo = 0;
  let isInString = false;
  for (let match = tokens.exec(json); match; match = tokens.exec(json)) {
    const [token] = match;
    if (token === '"') {
      isInString = !isInString;
    } else if (!isInString && !survivesDouble(token)) {
      marked += json.slice(copiedTo, match.index) + MARK;
      copiedTo = tokens.lastIndex;
    }
  }
  return marked ? marked + json.slice(copiedTo) : undefined;
}

/** The marked value of a valid JSON text, or undefined if it needs no mark. */
export function parseMarked(json: string): unknown {
  const marked = markRoundedNumbers(json);
  return marked && JSON.parse(marked);
}

export function isMark(value: unknown): boolean {
  return value === Infinity;
}

/** One member of a marked object or list, if there is one. */
export function markedAt(marked: unknown, key: string | number): unknown {
  return (marked as Record<string | number, unknown> | null | undefined)?.[key];
}

import { TrellisError } from '../base/errors';
import { limitExceeded, type Limits } from '../base/limits';

/** A shorter text is cheap to parse, whatever its shape. */
const HARMLESS_BYTES = 64 * 1024;
const BYTES_PER_CONTAINER = 20;
const LEAST_CONTAINER_LIMIT = 250_000;
/** The levels around a variable's value, with some to spare. */
const ENVELOPE_LEVELS = 8;

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

/**
 * Looks over a request's JSON before it is parsed. Five megabytes of nothing but brackets would hold the process for a
 * second, and become hundreds of megabytes of objects.
 */
export function jsonShapeError(bytes: Buffer, limits: Limits): TrellisError | undefined {
  if (bytes.length <= HARMLESS_BYTES) return undefined;
  const mostContainers = Math.max(LEAST_CONTAINER_LIMIT, Math.floor(limits.bodyBytes / BYTES_PER_CONTAINER));
  // A level of input may be a list and an object.
  const mostLevels = 2 * limits.inputDepth + ENVELOPE_LEVELS;
  let containers = 0;
  let levels = 0;
  let isInString = false;

  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte === QUOTE) isInString = !isInString;
    else if (isInString) index += Number(byte === BACKSLASH);
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) levels--;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++levels > mostLevels) return limitExceeded('inputDepth', limits);
      if (++containers > mostContainers) {
        return new TrellisError('LIMIT_EXCEEDED', `The limit is ${mostContainers} objects and lists in a request.`);
      }
    }
  }
  return undefined;
}

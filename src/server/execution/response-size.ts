import { OperationTypeNode, type FormattedExecutionResult, type OperationDefinitionNode } from 'graphql';
import { TrellisError } from '../../base/errors';
import { limitExceeded, type Limits } from '../../base/limits';
import type { Fields } from '../../base/objects';

/** JSON writes a control character in six bytes, and no number in more than 25. */
const MOST_BYTES_PER_CHARACTER = 6;
const MOST_BYTES_PER_NUMBER = 25;

type Measure = (leaf: unknown) => number;

const atMost: Measure = (leaf) =>
  typeof leaf === 'string' ? leaf.length * MOST_BYTES_PER_CHARACTER + 2 : MOST_BYTES_PER_NUMBER;

const exactly: Measure = (leaf) => Buffer.byteLength(JSON.stringify(leaf) ?? 'null');

/** What is left of `room` after the value's JSON. Stops counting once it is negative. */
function roomAfter(value: unknown, room: number, measure: Measure): number {
  if (typeof value !== 'object' || value === null) return room - measure(value);
  let entries = 0;
  if (Array.isArray(value)) {
    for (; entries < value.length && room >= 0; entries++) room = roomAfter(value[entries], room, measure);
  } else if (typeof (value as Fields).toJSON === 'function') {
    return room - exactly(value);
  } else {
    for (const key in value) {
      const item = (value as Fields)[key];
      if (item === undefined) continue;
      room = roomAfter(item, room - measure(key) - ':'.length, measure);
      entries++;
      if (room < 0) break;
    }
  }
  // Two brackets, and a comma between entries.
  return room - 2 - Math.max(0, entries - 1);
}

/** Whether the value's JSON fits, found without writing it: aliases can repeat one large value a hundred times. */
function fits(value: unknown, bytes: number): boolean {
  return roomAfter(value, bytes, atMost) >= 0 || roomAfter(value, bytes, exactly) >= 0;
}

export function responseTooLarge(node: OperationDefinitionNode | undefined, limits: Limits): TrellisError {
  const error = limitExceeded('responseBytes', limits);
  if (node?.operation !== OperationTypeNode.MUTATION) return error;
  return new TrellisError(
    'LIMIT_EXCEEDED',
    `${error.message} The mutation ran, but its result was left out.`,
    error.extensions,
  );
}

/** The result itself if it fits. If not, a refusal, with as many of a mutation's results as fit beside it. */
export function withinSize(
  result: FormattedExecutionResult,
  node: OperationDefinitionNode | undefined,
  limits: Limits,
): FormattedExecutionResult {
  if (fits(result, limits.responseBytes)) return result;
  const { message, extensions } = responseTooLarge(node, limits);
  if (!result.data || node?.operation !== OperationTypeNode.MUTATION) {
    return { errors: [{ message, extensions }], data: result.data && null };
  }

  const errors = [];
  const data = Object.create(null) as Fields;
  let room = limits.responseBytes;
  for (const [key, value] of Object.entries(result.data)) {
    const own = result.errors?.filter(({ path }) => path?.[0] === key) ?? [];
    const left = roomAfter([key, value, own], room, exactly);
    data[key] = left >= 0 ? value : null;
    errors.push(...(left >= 0 ? own : [{ message, path: [key], extensions }]));
    if (left >= 0) room = left;
  }
  return { errors, data };
}

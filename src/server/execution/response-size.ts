import {
  OperationTypeNode,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
  type OperationDefinitionNode,
} from 'graphql';
import { TrellisError } from '../../base/errors';
import { RawJson } from '../../base/json';
import { limitExceeded, type Limits } from '../../base/limits';
import type { Fields } from '../../base/objects';

/** JSON writes a control character in six bytes, and no number in more than 25. */
const MOST_BYTES_PER_CHARACTER = 6;
const MOST_BYTES_PER_NUMBER = 25;
const CAUSE_BYTES = 2_000;

type Measure = (leaf: unknown) => number;

const atMost: Measure = (leaf) =>
  typeof leaf === 'string' ? leaf.length * MOST_BYTES_PER_CHARACTER + 2 : MOST_BYTES_PER_NUMBER;

const exactly: Measure = (leaf) => Buffer.byteLength(JSON.stringify(leaf) ?? 'null');

/** What is left of `room` after the value's JSON. Stops counting once it is negative. */
function roomAfter(value: unknown, room: number, measure: Measure): number {
  if (typeof value !== 'object' || value === null) return room - measure(value);
  if (value instanceof RawJson) return room - (measure === atMost ? atMost(value.text) : Buffer.byteLength(value.text));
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

/** A response that grew past a limit. For a mutation, the caller must learn that it ran all the same. */
export class Overflow extends TrellisError {
  constructor({ message, extensions }: TrellisError, node: OperationDefinitionNode | undefined) {
    super(
      'LIMIT_EXCEEDED',
      isMutation(node) ? `${message} The mutation ran, but its result was cut.` : message,
      extensions,
    );
  }
}

function isMutation(node: OperationDefinitionNode | undefined): boolean {
  return node?.operation === OperationTypeNode.MUTATION;
}

/** Keeps as many of a mutation's results as fit, since each tells of something that has been committed. */
function cutMutation(
  { data, errors = [] }: FormattedExecutionResult,
  overflow: Overflow,
  bytes: number,
): FormattedExecutionResult {
  const { message, extensions } = overflow;
  const kept = { errors: [] as GraphQLFormattedError[], data: Object.create(null) as Fields };
  let room = bytes;
  for (const [key, value] of Object.entries(data ?? {})) {
    const own = errors.filter(({ path }) => path?.[0] === key);
    const left = roomAfter([key, value, own], room, exactly);
    kept.data[key] = left >= 0 ? value : null;
    kept.errors = kept.errors.concat(left >= 0 ? own : { message, path: [key], extensions });
    if (left >= 0) room = left;
  }
  return kept;
}

/** The result itself if it is whole and fits, and else a refusal. `stopped` is what cut its execution short. */
export function withinSize(
  result: FormattedExecutionResult,
  stopped: Overflow | undefined,
  node: OperationDefinitionNode | undefined,
  limits: Limits,
): FormattedExecutionResult {
  if ((!stopped || isMutation(node)) && fits(result, limits.responseBytes)) return result;
  const overflow = stopped ?? new Overflow(limitExceeded('responseBytes', limits), node);
  if (result.data && isMutation(node)) return cutMutation(result, overflow, limits.responseBytes);
  const { message, extensions } = overflow;
  // If the errors were what overflowed, the first one says why.
  const cause = result.errors?.find((error) => error.extensions !== extensions && fits(error, CAUSE_BYTES));
  return { errors: [{ message, extensions }, ...(cause ? [cause] : [])], data: result.data && null };
}

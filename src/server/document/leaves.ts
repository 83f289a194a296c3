import { isEnumType, isScalarType, type GraphQLEnumType, type GraphQLLeafType } from 'graphql';
import type { Problem } from '../../base/errors';
import type { Column } from '../../datamodel/model';
import { readItem } from '../../datamodel/values';
import type { RefusedValue } from '../../planner/annotations';
import { clip } from '../errors';

/** graphql-js's own messages quote the value, which may be a password. */
const EXPECTED = new Map([
  ['Int', 'Expected a whole number from -2147483648 to 2147483647.'],
  ['Float', 'Expected a finite number.'],
  ['String', 'Expected text.'],
  ['Boolean', 'Expected true or false.'],
  ['ID', 'Expected an id, as text or a whole number.'],
]);

const EXACT = new Set(['ID', 'BigInt', 'Decimal']);

export const WOULD_BE_ROUNDED =
  'This number does not fit a finite 64-bit float, and would be changed. Send it as a string.';

function oneOf(type: GraphQLEnumType): string {
  const names = type.getValues().map(({ name }) => name);
  return `Expected one of ${names.join(', ')}.`;
}

export function isJson(type: unknown): boolean {
  return isScalarType(type) && type.name === 'JSON';
}

/**
 * Trellis's scalars leave some checks to the code that reads an argument by its type. Inside a `JSON` value that code
 * sees no types, so the checks are made here.
 */
function problemInJson({ name }: GraphQLLeafType, parsed: unknown): string | undefined {
  if (name === 'DateTime') return (parsed as Partial<RefusedValue>).refusal;
  const problems: Problem[] = [];
  if (name === 'BigInt' || name === 'Decimal') readItem({ type: name } as Column, parsed, [], problems);
  return problems[0]?.message;
}

/**
 * Says why a scalar cannot take a variable's number, if it cannot. `wasRounded` tells whether parsing changed it, which
 * a Float expects. A project's own scalar gets the double, as in any GraphQL server.
 */
export function roundingProblem(
  { name }: GraphQLLeafType,
  value: number,
  wasRounded: boolean,
  isInJson: boolean,
): string | undefined {
  // So large an id has probably been rounded by the client, and JavaScript may write it with an exponent.
  if (name === 'ID' && !Number.isSafeInteger(value)) return WOULD_BE_ROUNDED;
  if (!wasRounded) return undefined;
  if (name === 'Int') return EXPECTED.get(name);
  return EXACT.has(name) || (name === 'Float' && isInJson) ? WOULD_BE_ROUNDED : undefined;
}

/**
 * Says why a scalar or an enum refuses a literal or a variable's value, if it does. `name` is the value read as an
 * enum's name, and `parse` gives it to a scalar.
 */
export function leafProblem(
  type: GraphQLLeafType,
  name: unknown,
  parse: () => unknown,
  isInJson: boolean,
): string | undefined {
  if (isEnumType(type)) return typeof name === 'string' && type.getValue(name) ? undefined : oneOf(type);
  try {
    const parsed = parse();
    if (parsed === undefined) return `Expected a value of type ${type.name}.`;
    return isInJson ? problemInJson(type, parsed) : undefined;
  } catch (error) {
    return EXPECTED.get(type.name) ?? clip((error as Error).message);
  }
}

import { isEnumType, type GraphQLEnumType, type GraphQLLeafType } from 'graphql';
import { clip } from '../errors';

/** graphql-js's own messages quote the value, which may be a password. */
const EXPECTED = new Map([
  ['Int', 'Expected a whole number from -2147483648 to 2147483647.'],
  ['Float', 'Expected a finite number.'],
  ['String', 'Expected text.'],
  ['Boolean', 'Expected true or false.'],
  ['ID', 'Expected an id, as text or a whole number.'],
]);

function oneOf(type: GraphQLEnumType): string {
  const names = type.getValues().map(({ name }) => name);
  return `Expected one of ${names.join(', ')}.`;
}

/**
 * Says why a scalar or an enum refuses a literal or a variable's value, if it does. `name` is the value read as an
 * enum's name, and `parse` gives it to a scalar.
 */
export function leafProblem(type: GraphQLLeafType, name: unknown, parse: () => unknown): string | undefined {
  if (isEnumType(type)) return typeof name === 'string' && type.getValue(name) ? undefined : oneOf(type);
  try {
    return parse() === undefined ? `Expected a value of type ${type.name}.` : undefined;
  } catch (error) {
    return EXPECTED.get(type.name) ?? clip((error as Error).message);
  }
}

/** GraphQL's root types and scalars, and Trellis's scalars. */
const RESERVED = new Set([
  ...['Query', 'Mutation', 'Subscription', 'String', 'Int', 'Float', 'Boolean', 'ID'],
  ...['DateTime', 'JSON', 'BigInt', 'Decimal', 'Bytes'],
]);

/** The name of a model's GraphQL type. */
export function modelTypeName(name: string): string {
  return RESERVED.has(name) ? `${name}Record` : name;
}

export function enumTypeName(name: string): string {
  return RESERVED.has(name) ? `${name}Enum` : name;
}

/** GraphQL would read these three as values of its own. */
export function enumValueName(name: string): string {
  return ['true', 'false', 'null'].includes(name) ? `${name}_` : name;
}

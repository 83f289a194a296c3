import { Kind, valueFromASTUntyped, type ValueNode } from 'graphql';
import { isPlainObject, type Fields } from '../base/objects';

/** A literal can repeat one large variable thousands of times, so each is converted only once. */
const converted = new WeakMap<object, unknown>();

/** A variable has been parsed by its own type, so a DateTime in it is a Date by now. */
function asJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(asJson);
  if (!isPlainObject(value)) return (value as { toJSON?(): unknown }).toJSON?.() ?? value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asJson(item)]));
}

function variableAsJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!converted.has(value)) converted.set(value, asJson(value));
  return converted.get(value);
}

/** The value of a `JSON` literal. A variable that was not sent leaves its key out of an object, and is null in a list. */
export function readJsonLiteral(node: ValueNode, variables?: Fields | null): unknown {
  switch (node.kind) {
    case Kind.VARIABLE:
      return variables && Object.hasOwn(variables, node.name.value)
        ? variableAsJson(variables[node.name.value])
        : undefined;
    case Kind.LIST:
      return node.values.map((item) => readJsonLiteral(item, variables) ?? null);
    case Kind.OBJECT: {
      const entries = node.fields.map(({ name, value }) => [name.value, readJsonLiteral(value, variables)] as const);
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    default:
      return valueFromASTUntyped(node);
  }
}

import {
  assertObjectType,
  getNamedType,
  isObjectType,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';

/** What is needed to read any selection of a request. */
export type Document = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>;

/** One key of the response: a field, and every place in the document that asks for it under that key. */
export interface Subfield {
  field: GraphQLField<unknown, unknown>;
  nodes: readonly FieldNode[];
}

/** The fields selected under `nodes` for an object of the type, after fragments, `@skip` and `@include`. */
export function subfields(
  document: Document,
  type: GraphQLObjectType | string,
  nodes: readonly FieldNode[],
): Subfield[] {
  const { schema, fragments, variableValues } = document;
  const objectType = typeof type === 'string' ? assertObjectType(schema.getType(type)) : type;
  const fields = objectType.getFields();
  const result: Subfield[] = [];
  for (const group of collectSubfields(schema, fragments, variableValues, objectType, nodes).values()) {
    const field = fields[(group[0] as FieldNode).name.value];
    if (field) result.push({ field, nodes: group });
  }
  return result;
}

/** The nodes that select the field at `path`, such as `['edges', 'node']`, under whatever aliases. */
export function nodesAt(
  document: Document,
  type: GraphQLObjectType | string,
  nodes: readonly FieldNode[],
  path: readonly string[],
): readonly FieldNode[] {
  const [name, ...rest] = path;
  if (name === undefined) return nodes;
  return subfields(document, type, nodes)
    .filter(({ field }) => field.name === name)
    .flatMap(({ field, nodes: inner }) => {
      const innerType = getNamedType(field.type);
      return isObjectType(innerType) ? nodesAt(document, innerType, inner, rest) : inner;
    });
}

import {
  assertObjectType,
  getNamedType,
  isObjectType,
  Kind,
  TypeNameMetaFieldDef,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';

/** What is needed to read any selection of a request. */
export type Document = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>;

/** One key of the response: a field, and the places in the document that ask for it under that key. */
export interface Subfield {
  key: string;
  field: GraphQLField<unknown, unknown>;
  nodes: readonly FieldNode[];
}

/** A document is kept between requests, and these with it. */
const collected = new WeakMap<FieldNode, Map<GraphQLObjectType, Subfield[]>>();

/** Whether `@skip` or `@include` could make this level of a selection differ between requests. */
function hasDirectives(set: SelectionSetNode | undefined, document: Document, seen = new Set<unknown>()): boolean {
  if (!set || seen.has(set)) return false;
  seen.add(set);
  return set.selections.some((selection) => {
    if (selection.directives?.length) return true;
    if (selection.kind === Kind.FIELD) return false;
    const fragment = selection.kind === Kind.FRAGMENT_SPREAD ? document.fragments[selection.name.value] : selection;
    return hasDirectives(fragment?.selectionSet, document, seen);
  });
}

function selectedBy(document: Document, type: GraphQLObjectType, node: FieldNode): Subfield[] {
  let result = collected.get(node)?.get(type);
  if (result) return result;
  const { schema, fragments, variableValues } = document;
  result = Array.from(collectSubfields(schema, fragments, variableValues, type, [node]), ([key, nodes]) => {
    const field = type.getFields()[(nodes[0] as FieldNode).name.value] ?? TypeNameMetaFieldDef;
    return { key, field, nodes };
  });
  if (!hasDirectives(node.selectionSet, document)) {
    collected.set(node, (collected.get(node) ?? new Map<GraphQLObjectType, Subfield[]>()).set(type, result));
  }
  return result;
}

/**
 * The fields selected under `nodes` for an object of the type, after fragments, `@skip` and `@include`. A key comes
 * once for each node that selects it, since nodes under different aliases may mean different things by it.
 */
export function subfields(
  document: Document,
  type: GraphQLObjectType | string,
  nodes: readonly FieldNode[],
): Subfield[] {
  const objectType = typeof type === 'string' ? assertObjectType(document.schema.getType(type)) : type;
  if (nodes.length === 1) return selectedBy(document, objectType, nodes[0] as FieldNode);
  return [...new Set(nodes)].flatMap((node) => selectedBy(document, objectType, node));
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

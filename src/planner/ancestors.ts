import {
  getArgumentValues,
  getNamedType,
  isAbstractType,
  isObjectType,
  responsePathAsArray,
  type FieldNode,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { collectFields, collectSubfields } from 'graphql/execution/collectFields';
import type { Fields } from '../base/objects';

export interface Ancestor {
  fieldName: string;
  /** Literals and variables alike, with defaults filled in. */
  args: Fields;
}

/** The fields above the one being resolved, with their arguments, nearest first. */
export function ancestorsOf(info: GraphQLResolveInfo): Ancestor[] {
  const { schema, fragments, variableValues, operation } = info;
  const keys = responsePathAsArray(info.path).filter((key) => typeof key === 'string');

  // Under a union or an interface, the right branch is the one that leads to the field being resolved.
  function descend(
    type: GraphQLObjectType,
    selected: Map<string, readonly FieldNode[]>,
    depth: number,
  ): Ancestor[] | undefined {
    const nodes = selected.get(keys[depth] as string) ?? [];
    if (depth === keys.length - 1) return nodes.includes(info.fieldNodes[0] as FieldNode) ? [] : undefined;
    const [node] = nodes;
    const field = node && type.getFields()[node.name.value];
    if (!field) return undefined;
    const inner = getNamedType(field.type);
    for (const candidate of isAbstractType(inner) ? schema.getPossibleTypes(inner) : [inner].filter(isObjectType)) {
      const below = descend(
        candidate,
        collectSubfields(schema, fragments, variableValues, candidate, nodes),
        depth + 1,
      );
      if (below)
        return [...below, { fieldName: field.name, args: { ...getArgumentValues(field, node, variableValues) } }];
    }
    return undefined;
  }

  const root = schema.getRootType(operation.operation) as GraphQLObjectType;
  return descend(root, collectFields(schema, fragments, variableValues, root, operation.selectionSet), 0) ?? [];
}

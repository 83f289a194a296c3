import {
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DefinitionNode,
  type GraphQLType,
  type GraphQLSchema,
  type ValueNode,
} from 'graphql';
import type { InputPath, Problem } from '../../base/errors';
import { leafProblem } from './leaves';

/** A place where a variable stands in for part of an argument. */
export interface Usage {
  variable: string;
  /** Starts at the argument's name. */
  path: InputPath;
  /** How many levels of the argument lie around it. */
  depth: number;
  isRequired: boolean;
}

/**
 * Reads the argument values that are written in a definition: drops `__typename` from input objects, adds to
 * `problems` what scalars and enums refuse, and returns where variables are used. What does not fit the shape of its
 * type is left for validation to report.
 */
export function readLiterals(schema: GraphQLSchema, definition: DefinitionNode, problems: Problem[]): Usage[] {
  const usages: Usage[] = [];

  function read(node: ValueNode, expected: GraphQLType | null | undefined, path: InputPath, depth: number): void {
    if (node.kind === Kind.VARIABLE) {
      usages.push({ variable: node.name.value, path, depth, isRequired: isNonNullType(expected) });
    }
    if (node.kind === Kind.VARIABLE || node.kind === Kind.NULL) return;

    const type = getNullableType(expected);
    if (isListType(type) && node.kind !== Kind.LIST) return read(node, type.ofType, [...path, 0], depth);
    if (isLeafType(type)) {
      const message = leafProblem(type, node.kind === Kind.ENUM && node.value, () =>
        type.parseLiteral(node, undefined),
      );
      if (message) problems.push({ path, message });
    }

    if (node.kind === Kind.LIST) {
      const itemType = isListType(type) ? type.ofType : undefined;
      node.values.forEach((item, index) => {
        read(item, itemType, [...path, index], depth + Number(item.kind === Kind.LIST));
      });
    } else if (node.kind === Kind.OBJECT) {
      const fields = isInputObjectType(type) ? type.getFields() : undefined;
      if (fields) Object.assign(node, { fields: node.fields.filter(({ name }) => name.value !== '__typename') });
      for (const { name, value } of node.fields)
        read(value, fields?.[name.value]?.type, [...path, name.value], depth + 1);
    }
  }

  const typeInfo = new TypeInfo(schema);
  visit(
    definition,
    visitWithTypeInfo(typeInfo, {
      Argument({ name, value }) {
        read(value, typeInfo.getInputType(), [name.value], 0);
        return false;
      },
      VariableDefinition({ variable, defaultValue }) {
        if (defaultValue) read(defaultValue, typeInfo.getInputType(), [variable.name.value], 0);
        return false;
      },
    }),
  );
  return usages;
}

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
  type VariableNode,
} from 'graphql';
import type { InputPath, Problem } from '../../base/errors';
import { survivesDouble } from '../../base/numbers';
import { isJson, leafProblem, WOULD_BE_ROUNDED } from './leaves';

/** Where a value stands in an argument. */
interface Place {
  /** Starts at the argument's name. */
  path: InputPath;
  /** How many levels of the argument lie around it. */
  depth: number;
  /** Whether it becomes part of a `JSON` value. */
  isInJson: boolean;
}

/** A place where a variable stands in for part of an argument. */
export interface Usage extends Place {
  node: VariableNode;
  isRequired: boolean;
}

interface Findings {
  usages: Usage[];
  problems: Problem[];
}

function read(node: ValueNode, expected: GraphQLType | null | undefined, place: Place, found: Findings): void {
  if (node.kind === Kind.VARIABLE) {
    found.usages.push({ ...place, node, isRequired: isNonNullType(expected) });
  }
  if (node.kind === Kind.VARIABLE || node.kind === Kind.NULL) return;

  const type = getNullableType(expected);
  const { path, depth } = place;
  const isInJson = place.isInJson || isJson(type);
  const inside = (key: string | number, levels: number): Place => ({
    path: [...path, key],
    depth: depth + levels,
    isInJson,
  });

  if (isListType(type) && node.kind !== Kind.LIST) return read(node, type.ofType, inside(0, 0), found);
  if (isLeafType(type)) {
    const name = node.kind === Kind.ENUM && node.value;
    const message = leafProblem(type, name, () => type.parseLiteral(node, undefined), isInJson);
    if (message) found.problems.push({ path, message });
  }

  if (node.kind === Kind.INT || node.kind === Kind.FLOAT) {
    // The other scalars keep the text of a literal. A Float is in JSON as the default of a variable.
    const becomesDouble = !type || isJson(type) || String(type) === 'Float';
    if (isInJson && becomesDouble && !survivesDouble(node.value))
      found.problems.push({ path, message: WOULD_BE_ROUNDED });
  } else if (node.kind === Kind.LIST) {
    const itemType = isListType(type) ? type.ofType : undefined;
    node.values.forEach((item, index) => read(item, itemType, inside(index, Number(item.kind === Kind.LIST)), found));
  } else if (node.kind === Kind.OBJECT) {
    const fields = isInputObjectType(type) ? type.getFields() : undefined;
    if (fields) Object.assign(node, { fields: node.fields.filter(({ name }) => name.value !== '__typename') });
    for (const { name, value } of node.fields) read(value, fields?.[name.value]?.type, inside(name.value, 1), found);
  }
}

/**
 * Reads the argument values that are written in a definition: drops `__typename` from input objects, adds to
 * `problems` what scalars and enums refuse, and returns where variables are used. What does not fit the shape of its
 * type is left for validation to report.
 */
export function readLiterals(schema: GraphQLSchema, definition: DefinitionNode, problems: Problem[]): Usage[] {
  const usages: Usage[] = [];
  const typeInfo = new TypeInfo(schema);

  function readWhole(name: string, value: ValueNode | undefined): false {
    if (value) read(value, typeInfo.getInputType(), { path: [name], depth: 0, isInJson: false }, { usages, problems });
    return false;
  }

  visit(
    definition,
    visitWithTypeInfo(typeInfo, {
      Argument: ({ name, value }) => readWhole(name.value, value),
      VariableDefinition: ({ variable, defaultValue }) => readWhole(variable.name.value, defaultValue),
    }),
  );
  return usages;
}

/** What is wrong with a variable's default value, at a place where the variable is used. */
export function defaultProblems(value: ValueNode, type: GraphQLType, usage: Usage): Problem[] {
  const problems: Problem[] = [];
  read(value, type, usage, { usages: [], problems });
  return problems;
}

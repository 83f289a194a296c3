import {
  defaultFieldResolver,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
  type FieldNode,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import { collectFields, collectSubfields } from 'graphql/execution/collectFields';
import { LRUCache } from 'lru-cache';
import { PLANS_PER_OPERATION, type Operation } from '../document/operations';

/** What selections are read against. */
export type Scope = Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>;

/** An output type, taken apart once so that no value needs `instanceof` tests. */
export type Shape = { isRequired: boolean } & (
  | { kind: 'leaf'; type: GraphQLLeafType }
  | { kind: 'list'; item: Shape }
  | { kind: 'object'; type: GraphQLObjectType }
  | { kind: 'abstract'; type: GraphQLAbstractType }
);

/** One key of a response object: all that can be known of it before there is a row, a viewer or an argument. */
export interface Step {
  key: string;
  parentType: GraphQLObjectType;
  field: GraphQLField<unknown, unknown>;
  nodes: readonly FieldNode[];
  shape: Shape;
  /** A leaf that is a property of its row, and takes no arguments. */
  isProperty: boolean;
  /** The steps for each type of object that the field has returned so far. */
  children?: Map<GraphQLObjectType, Step[]>;
}

const META_FIELDS = new Map([SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef].map((f) => [f.name, f]));

export function fieldOf(type: GraphQLObjectType, nodes: readonly FieldNode[]): GraphQLField<unknown, unknown> {
  const name = (nodes[0] as FieldNode).name.value;
  return (META_FIELDS.get(name) ?? type.getFields()[name]) as GraphQLField<unknown, unknown>;
}

export function readsProperty({ resolve }: GraphQLField<unknown, unknown>): boolean {
  return resolve === undefined || resolve === defaultFieldResolver;
}

function shapeOf(type: GraphQLOutputType, isRequired: boolean = false): Shape {
  if (isNonNullType(type)) return shapeOf(type.ofType, true);
  if (isListType(type)) return { isRequired, kind: 'list', item: shapeOf(type.ofType) };
  if (isLeafType(type)) return { isRequired, kind: 'leaf', type };
  return isAbstractType(type) ? { isRequired, kind: 'abstract', type } : { isRequired, kind: 'object', type };
}

function stepsFor(parentType: GraphQLObjectType, selected: Map<string, readonly FieldNode[]>): Step[] {
  return Array.from(selected, ([key, nodes]) => {
    const field = fieldOf(parentType, nodes);
    const shape = shapeOf(field.type);
    const isProperty = shape.kind === 'leaf' && readsProperty(field) && field.args.length === 0;
    return { key, parentType, field, nodes, shape, isProperty, children: undefined };
  });
}

export function stepsBelow(step: Step, type: GraphQLObjectType, scope: Scope): Step[] {
  let steps = step.children?.get(type);
  if (!steps) {
    steps = stepsFor(type, collectSubfields(scope.schema, scope.fragments, scope.variableValues, type, step.nodes));
    (step.children ??= new Map()).set(type, steps);
  }
  return steps;
}

const plans = new WeakMap<Operation, LRUCache<string, Step[]>>();

/** A plan depends on no variables but those of `@skip` and `@include`, so their values are its key. */
export function rootSteps(operation: Operation, { schema, fragments, variableValues }: Scope): Step[] {
  const variants = plans.get(operation) ?? new LRUCache<string, Step[]>({ max: PLANS_PER_OPERATION });
  const variant = operation.switches.map((name) => String(variableValues[name])).join();
  let steps = variants.get(variant);
  if (!steps) {
    const type = schema.getRootType(operation.node.operation) as GraphQLObjectType;
    steps = stepsFor(type, collectFields(schema, fragments, variableValues, type, operation.node.selectionSet));
    plans.set(operation, variants.set(variant, steps));
  }
  return steps;
}

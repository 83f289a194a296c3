import {
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isLeafType,
  isNonNullType,
  isObjectType,
  validateSchema,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { ProjectError } from '../base/operator-error';
import { annotationsOf, isDerived } from '../planner/annotations';

/** Stops the build on what would otherwise fail, or quietly return null, at a request. */
export function checkSchema(schema: GraphQLSchema): void {
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const faults = [
    ...validateSchema(schema).map(({ message }) => message),
    ...types.flatMap((type) => faultsOf(schema, type)),
  ];
  const [first] = faults;
  if (first === undefined) return;
  // Each fault starts with the name of a type or a field, which its file has in quotes.
  const name = /^(?:\w+\.)?(\w+)/.exec(first)?.[1];
  const list = faults.map((fault) => `- ${fault}`).join('\n');
  throw new ProjectError(`The schema cannot be served:\n${list}`, new RegExp(`['"]${name}['"]`));
}

/** A plain value is read from the parent by its name. A model's row has values under its columns' names only. */
function needsResolver(field: GraphQLField<unknown, unknown>): boolean {
  const { columns, isColumn } = annotationsOf(field);
  const isComputed = columns !== undefined && !isColumn;
  return !isLeafType(getNamedType(field.type)) || (isComputed && isNonNullType(field.type));
}

function faultsOf(schema: GraphQLSchema, type: GraphQLNamedType): string[] {
  if (isAbstractType(type)) {
    const canTell = type.resolveType !== undefined || schema.getPossibleTypes(type).every(({ isTypeOf }) => isTypeOf);
    return canTell ? [] : [`${type.name} cannot resolve its type. Give it a resolveType.`];
  }
  if (isInputObjectType(type) && annotationsOf(type).role) {
    return Object.values(type.getFields())
      .filter((field) => !isDerived(field))
      .map(({ name }) => `${type.name}.${name} was added to a generated input, and needs a toPrisma function.`);
  }
  if (!isObjectType(type)) return [];
  const isSubscription = type === schema.getSubscriptionType();
  const isRoot = isSubscription || type === schema.getQueryType() || type === schema.getMutationType();
  return Object.values(type.getFields())
    .filter((field) => (isRoot || needsResolver(field)) && !(isSubscription ? field.subscribe : field.resolve))
    .map(({ name }) => `${type.name}.${name} has no resolver. Give it a resolve function.`);
}

import {
  defaultFieldResolver,
  getNamedType,
  isCompositeType,
  isIntrospectionType,
  isObjectType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLSchema,
} from 'graphql';
import type { Limits } from '../../base/limits';
import { isMetered, Meter } from './meter';
import { isPromise } from './run';

/** Keyed by `info.variableValues`, the one object that each execution has to itself, each event included. */
const meters = new WeakMap<object, Meter>();

function metered(field: GraphQLField<unknown, unknown>, limits: Limits): GraphQLFieldResolver<unknown, unknown> {
  const resolve = field.resolve ?? defaultFieldResolver;
  const named = getNamedType(field.type);
  const rowType = isCompositeType(named) ? named : undefined;

  return (source, args, context, info) => {
    const known = meters.get(info.variableValues);
    const meter = known ?? new Meter(limits);
    if (!known) meters.set(info.variableValues, meter);
    // A mutation runs whatever became of the results before it.
    if (info.path.prev) meter.check(info);

    let value: unknown;
    try {
      value = resolve(source, args, context, info);
    } catch (error) {
      meter.fail(error, info);
    }
    if (!isPromise(value)) return meter.charge(value, rowType, info);
    return value.then(
      (resolved) => meter.charge(resolved, rowType, info),
      (error) => meter.fail(error, info),
    );
  };
}

/**
 * Makes the schema's resolvers stop a response that cannot fit before it is built, on either execution path. Aliases
 * multiply rows and computed text, so the limit on loaded rows does not bound memory by itself.
 */
export function meterResolvers(schema: GraphQLSchema, limits: Limits): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()).filter(isMetered)) field.resolve = metered(field, limits);
  }
}

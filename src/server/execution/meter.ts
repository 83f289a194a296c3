import {
  defaultFieldResolver,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isIntrospectionType,
  isNonNullType,
  isObjectType,
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';
import type { TrellisError } from '../../base/errors';
import type { Limits } from '../../base/limits';
import { fieldOf, readsProperty } from './plan';
import { responseTooLarge } from './response-size';

/** The shortest JSON for a value of the type. Of the rest, only `null` is sure. */
const LEAST_BYTES = new Map(Object.entries({ DateTime: 22, Boolean: 4, String: 2, ID: 3 }));

/** The fewest bytes that one object of the type adds to the response, leaving out the objects below it. */
function leastBytesOf(type: GraphQLObjectType, info: GraphQLResolveInfo): number {
  let bytes = 0;
  for (const [key, nodes] of collectSubfields(
    info.schema,
    info.fragments,
    info.variableValues,
    type,
    info.fieldNodes,
  )) {
    const field = fieldOf(type, nodes);
    const value = readsProperty(field) && isNonNullType(field.type) && LEAST_BYTES.get(String(field.type.ofType));
    bytes += key.length + '"":,'.length + (field.name === '__typename' ? type.name.length + 2 : value || 0);
  }
  return bytes;
}

/** The least that the response of one execution will take, counted as resolvers return. */
class Meter {
  bytes = 0;
  refusal?: TrellisError;
  private readonly rowBytes = new Map<unknown, number>();

  bytesPerRow(type: GraphQLCompositeType, info: GraphQLResolveInfo): number {
    let bytes = this.rowBytes.get(info.fieldNodes);
    if (bytes === undefined) {
      const types = isAbstractType(type) ? info.schema.getPossibleTypes(type) : [type];
      bytes = Math.min(...types.map((member) => leastBytesOf(member, info)));
      this.rowBytes.set(info.fieldNodes, bytes);
    }
    return bytes;
  }
}

/** Keyed by `info.variableValues`, the one object that each execution has for itself, each event included. */
const meters = new WeakMap<object, Meter>();

function metered(field: GraphQLField<unknown, unknown>, limits: Limits): GraphQLFieldResolver<unknown, unknown> {
  const resolve = field.resolve ?? defaultFieldResolver;
  const named = getNamedType(field.type);
  const rowType = isCompositeType(named) ? named : undefined;

  function charge(value: unknown, info: GraphQLResolveInfo): unknown {
    let meter = meters.get(info.variableValues);
    if (!meter) meters.set(info.variableValues, (meter = new Meter()));
    if (typeof value === 'string') meter.bytes += value.length;
    else if (rowType && value)
      meter.bytes += (Array.isArray(value) ? value.length : 1) * meter.bytesPerRow(rowType, info);
    if (meter.bytes > limits.responseBytes) throw (meter.refusal ??= responseTooLarge(info.operation, limits));
    return value;
  }

  return (source, args, context, info) => {
    const value = resolve(source, args, context, info) as Partial<Promise<unknown>> | null | undefined;
    return typeof value?.then === 'function' ? value.then((resolved) => charge(resolved, info)) : charge(value, info);
  };
}

/**
 * Makes resolvers stop a response that cannot fit before it is built. Aliases multiply rows and computed text, so the
 * limit on loaded rows does not bound memory by itself. Plain columns are left alone: their row pays for them.
 */
export function meterResolvers(schema: GraphQLSchema, limits: Limits): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      if (!readsProperty(field) || isCompositeType(getNamedType(field.type))) field.resolve = metered(field, limits);
    }
  }
}

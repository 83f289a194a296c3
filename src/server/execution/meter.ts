import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isNonNullType,
  locatedError,
  responsePathAsArray,
  type GraphQLCompositeType,
  type GraphQLError,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';
import { TrellisError } from '../../base/errors';
import { RawJson } from '../../base/json';
import { limitExceeded, type Limits } from '../../base/limits';
import { fieldOf, readsProperty } from './plan';
import { Overflow } from './response-size';

/** The shortest JSON for a column of the type that is not null. */
const LEAST_BYTES = new Map(Object.entries({ DateTime: 22, Boolean: 4, String: 2, ID: 3 }));
/** A resolver call or an error takes far more time and memory than its few bytes in the response. */
const CALLS_PER_ROW = 5;
const LEAST_CALL_LIMIT = 500_000;
const MOST_ERRORS = 20_000;

interface Cost {
  bytes: number;
  calls: number;
}

/** Plain columns are not metered one by one: their row pays for them. */
export function isMetered(field: GraphQLField<unknown, unknown>): boolean {
  return !readsProperty(field) || isCompositeType(getNamedType(field.type));
}

/** The least that one object of the type costs, leaving out the objects below it. */
function leastCostOf(type: GraphQLObjectType, info: GraphQLResolveInfo): Cost {
  const { schema, fragments, variableValues, fieldNodes } = info;
  const cost = { bytes: 0, calls: 0 };
  for (const [key, nodes] of collectSubfields(schema, fragments, variableValues, type, fieldNodes)) {
    const field = fieldOf(type, nodes);
    cost.bytes += key.length + '"":,'.length;
    if (field.name === '__typename') cost.bytes += type.name.length + 2;
    else if (isMetered(field)) cost.calls++;
    else if (isNonNullType(field.type)) cost.bytes += LEAST_BYTES.get(String(field.type.ofType)) ?? 1;
  }
  return cost;
}

/** A compiled plan keeps its lists of nodes, and with them these costs, from one request to the next. */
const rowCosts = new WeakMap<object, Cost>();

function rowCost(type: GraphQLCompositeType, info: GraphQLResolveInfo): Cost {
  let cost = rowCosts.get(info.fieldNodes);
  if (!cost) {
    const costs = (isAbstractType(type) ? info.schema.getPossibleTypes(type) : [type]).map((t) => leastCostOf(t, info));
    cost = { bytes: Math.min(...costs.map(({ bytes }) => bytes)), calls: Math.min(...costs.map(({ calls }) => calls)) };
    rowCosts.set(info.fieldNodes, cost);
  }
  return cost;
}

/** What one execution is sure to cost. Rows are charged when a resolver returns them, before any is completed. */
export class Meter {
  private bytes = 0;
  private calls = 0;
  private errors = 0;
  private overflow?: Overflow;
  /** The overflow with a path. An executor passes that on as it is, where it would wrap the other anew for each field. */
  private located?: GraphQLError;

  constructor(private readonly limits: Limits) {}

  /** Throws once the execution has overflowed. */
  check(info: GraphQLResolveInfo): void {
    if (!this.overflow) return;
    if (!info.path.prev) throw this.overflow;
    throw (this.located ??= locatedError(this.overflow, info.fieldNodes, responsePathAsArray(info.path)));
  }

  charge(value: unknown, rowType: GraphQLCompositeType | undefined, info: GraphQLResolveInfo): unknown {
    if (typeof value === 'string') {
      this.bytes += value.length;
    } else if (value instanceof RawJson) {
      this.bytes += value.text.length;
    } else if (rowType && value) {
      const rows = Array.isArray(value) ? value.length : 1;
      const { bytes, calls } = rowCost(rowType, info);
      this.bytes += rows * bytes;
      this.calls += rows * calls;
    }
    const mostCalls = Math.max(LEAST_CALL_LIMIT, CALLS_PER_ROW * this.limits.rows);
    if (this.bytes > this.limits.responseBytes) this.stop(() => limitExceeded('responseBytes', this.limits), info);
    else if (this.calls > mostCalls) this.stop(() => tooMany(mostCalls, 'relations and computed fields'), info);
    this.check(info);
    return value;
  }

  fail(error: unknown, info: GraphQLResolveInfo): never {
    if (++this.errors <= MOST_ERRORS || !info.path.prev) throw error;
    this.stop(() => tooMany(MOST_ERRORS, 'failed fields'), info);
    this.check(info);
    throw error;
  }

  private stop(limit: () => TrellisError, { operation }: GraphQLResolveInfo): void {
    this.overflow ??= new Overflow(limit(), operation);
  }
}

function tooMany(maximum: number, what: string): TrellisError {
  return new TrellisError('LIMIT_EXCEEDED', `The limit is ${maximum} ${what} in a response.`, { maximum });
}

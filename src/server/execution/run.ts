import {
  assertObjectType,
  defaultFieldResolver,
  defaultTypeResolver,
  getArgumentValues,
  locatedError,
  responsePathAsArray,
  type FieldNode,
  type GraphQLAbstractType,
  type GraphQLError,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type ResponsePath as Path,
} from 'graphql';
import { RawJson } from '../../base/json';
import type { Fields } from '../../base/objects';
import type { DirectInfo } from '../../planner/direct';
import type { Operation } from '../document/operations';
import { stepsBelow, type Scope, type Shape, type Step } from './plan';

/** A response object. Without Object's prototype any alias is an ordinary key, and a class keeps it quick. */
class Row {
  [key: string]: unknown;
}
Object.setPrototypeOf(Row.prototype, null);

export function isPromise(value: unknown): value is Promise<unknown> {
  return typeof value === 'object' && typeof (value as Promise<unknown> | null)?.then === 'function';
}

async function settle(row: Row): Promise<Row> {
  const values = await Promise.all(Object.values(row));
  Object.keys(row).forEach((key, index) => (row[key] = values[index]));
  return row;
}

/**
 * One run of a compiled query. It takes the steps that graphql-js takes, in the same order, so that resolvers see the
 * same calls and callers the same errors. It differs only in what it has worked out beforehand.
 */
export class Run {
  readonly errors: GraphQLError[] = [];
  /** Set if the root fields may answer with JSON that is written already. */
  takesRawJson: DirectInfo['takesRawJson'];
  private readonly nulled = new Set<Path | undefined>();
  private readonly args = new Map<Step, Fields>();

  constructor(
    private readonly operation: Operation,
    private readonly scope: Scope,
    private readonly context: object,
  ) {}

  fields(steps: Step[], source: unknown, parent: Path | undefined): Row | Promise<Row> {
    const row = new Row();
    let isPending = false;
    try {
      for (const step of steps) {
        const value = (row[step.key] = this.field(step, source, parent));
        isPending ||= isPromise(value);
      }
    } catch (error) {
      if (!isPending) throw error;
      return settle(row).finally(() => {
        throw error;
      });
    }
    return isPending ? settle(row) : row;
  }

  /** Records an error, unless an earlier one has already removed its place from the response. */
  record(error: GraphQLError, path: Path | undefined): null {
    let above = path;
    while (above && !this.nulled.has(above)) above = above.prev;
    if (!this.nulled.has(above)) {
      this.nulled.add(path);
      this.errors.push(error);
    }
    return null;
  }

  private field(step: Step, source: unknown, parent: Path | undefined): unknown {
    const { field, shape } = step;
    const path = { prev: parent, key: step.key, typename: step.parentType.name };
    try {
      if (step.isProperty && typeof source === 'object') {
        const value = (source as Fields)[field.name];
        if (typeof value !== 'function') return this.place(step, shape, undefined, path, value);
      }
      const info = this.info(step, path);
      const value = (field.resolve ?? defaultFieldResolver)(source, this.argumentsOf(step), this.context, info);
      return this.place(step, shape, info, path, value);
    } catch (error) {
      return this.fail(error, step, shape, path);
    }
  }

  /** Completes a field or a list item. What it throws at once, its caller gives to `fail`. */
  private place(step: Step, shape: Shape, info: GraphQLResolveInfo | undefined, path: Path, value: unknown): unknown {
    const completed = isPromise(value)
      ? value.then((resolved) => this.complete(step, shape, info, path, resolved))
      : this.complete(step, shape, info, path, value);
    return isPromise(completed) ? completed.then(undefined, (error) => this.fail(error, step, shape, path)) : completed;
  }

  private fail(cause: unknown, step: Step, shape: Shape, path: Path): null {
    const error = locatedError(cause, step.nodes, responsePathAsArray(path));
    if (shape.isRequired) throw error;
    return this.record(error, path);
  }

  private complete(
    step: Step,
    shape: Shape,
    info: GraphQLResolveInfo | undefined,
    path: Path,
    value: unknown,
  ): unknown {
    if (value === null || value === undefined) {
      if (shape.isRequired) throw new Error(`Cannot return null for non-nullable field ${nameOf(step)}.`);
      return null;
    }
    if (typeof value === 'object' && value instanceof Error) throw value;
    if (!path.prev && value instanceof RawJson) return value;
    if (shape.kind === 'leaf') {
      const serialized = shape.type.serialize(value);
      if (serialized === null || serialized === undefined) throw new Error(`${nameOf(step)} cannot be serialized.`);
      return serialized;
    }
    // Only leaves are read without an info.
    const given = info as GraphQLResolveInfo;
    if (shape.kind === 'list') return this.list(step, shape.item, given, path, value);
    if (shape.kind === 'object') return this.object(step, shape.type, given, path, value);
    const name = (shape.type.resolveType ?? defaultTypeResolver)(value, this.context, given, shape.type);
    const finish = (resolved: unknown): unknown =>
      this.object(step, this.member(shape.type, resolved), given, path, value);
    return isPromise(name) ? name.then(finish) : finish(name);
  }

  private list(step: Step, shape: Shape, info: GraphQLResolveInfo, parent: Path, value: unknown): unknown {
    if (typeof value !== 'object') throw new Error(`${nameOf(step)} did not return a list.`);
    const items: unknown[] = [];
    let isPending = false;
    for (const item of value as Iterable<unknown>) {
      const path = { prev: parent, key: items.length, typename: undefined };
      try {
        const completed = this.place(step, shape, info, path, item);
        isPending ||= isPromise(completed);
        items.push(completed);
      } catch (error) {
        // If this fails the whole list, nothing waits for the items before it.
        if (isPending && shape.isRequired) void Promise.allSettled(items);
        items.push(this.fail(error, step, shape, path));
      }
    }
    return isPending ? Promise.all(items) : items;
  }

  private object(step: Step, type: GraphQLObjectType, info: GraphQLResolveInfo, path: Path, value: unknown): unknown {
    const steps = stepsBelow(step, type, this.scope);
    if (!type.isTypeOf) return this.fields(steps, value, path);
    const fits = type.isTypeOf(value, this.context, info);
    const finish = (isOfType: unknown): unknown => {
      if (!isOfType) throw new Error(`${nameOf(step)} did not return a ${type.name}.`);
      return this.fields(steps, value, path);
    };
    return isPromise(fits) ? fits.then(finish) : finish(fits);
  }

  private member(abstract: GraphQLAbstractType, name: unknown): GraphQLObjectType {
    const type = assertObjectType(this.scope.schema.getType(name as string));
    if (!this.scope.schema.isSubType(abstract, type)) throw new Error(`${type.name} is not a ${abstract.name}.`);
    return type;
  }

  /** Arguments are read once for all rows. Each call gets its own copy. */
  private argumentsOf(step: Step): Fields {
    if (step.field.args.length === 0) return {};
    let args = this.args.get(step);
    if (!args)
      this.args.set(
        step,
        (args = getArgumentValues(step.field, step.nodes[0] as FieldNode, this.scope.variableValues)),
      );
    return { ...args };
  }

  private info({ field, nodes, parentType }: Step, path: Path): GraphQLResolveInfo {
    const { schema, fragments, variableValues } = this.scope;
    return {
      fieldName: field.name,
      fieldNodes: nodes,
      returnType: field.type,
      parentType,
      path,
      schema,
      fragments,
      rootValue: undefined,
      operation: this.operation.node,
      variableValues,
      takesRawJson: path.prev ? undefined : this.takesRawJson,
    } as DirectInfo;
  }
}

function nameOf({ parentType, field }: Step): string {
  return `${parentType.name}.${field.name}`;
}

import type { InputPath } from '../base/errors';
import { isPlainObject, type Fields } from '../base/objects';
import { isSortable, type Column, type Model, type Relation } from '../datamodel/model';
import type { Filter } from '../query/filter';
import { parseFilter } from '../query/parse-filter';
import { parseTarget, type Target } from '../query/target';
import { eachItem, type Input } from '../query/input';
import { parseOrder } from '../query/order';
import type { Query } from '../rules/guard';

export const SHAPE_ARGUMENTS = ['select', 'include', 'omit'] as const;
export const LIST_ARGUMENTS = [...SHAPE_ARGUMENTS, 'where', 'orderBy', 'cursor', 'skip', 'take', 'distinct'] as const;

/** Queries whose cursor row has yet to be looked up under the viewer's rules. */
export type PendingCursors = Map<Query, Target>;

/** Parses the arguments of a findMany, or of a list relation within one. */
export function parseList(model: Model, args: Fields, path: InputPath, input: Input, cursors: PendingCursors): Query {
  const query: Query = {
    ...parseShape(model, args, path, input, cursors),
    filter: parseFilter(model, args.where, [...path, 'where'], input),
    order: parseOrder(model, args.orderBy, [...path, 'orderBy'], input),
    skip: parseSkip(args.skip, [...path, 'skip'], input),
    take: parseInteger(args.take, [...path, 'take'], input),
  };
  if (args.distinct !== undefined) query.distinct = parseColumns(model, args.distinct, [...path, 'distinct'], input);
  if (args.cursor !== undefined) cursors.set(query, parseTarget(model, args.cursor, [...path, 'cursor'], input));
  return query;
}

/** Parses `select`, `include` and `omit`. */
export function parseShape(model: Model, args: Fields, path: InputPath, input: Input, cursors: PendingCursors): Query {
  const columns = new Set(args.select ? [] : model.columns.values());
  const query = { model, filter: true, columns, relations: new Map<Relation, Query>() } as Query;
  for (const argument of SHAPE_ARGUMENTS) {
    for (const [name, value] of input.entries(args[argument] ?? {}, [...path, argument])) {
      if (!value) continue;
      const here = [...path, argument, name];
      const column = model.columns.get(name);
      const relation = input.relationOf(model, name);
      if (column && argument === 'omit') columns.delete(column);
      else if (argument === 'omit') input.refuse(here, `${model.name} has no such column.`);
      else if (column) columns.add(column);
      else if (relation) query.relations?.set(relation, parseRelation(relation, value, here, input, cursors));
      else if (name === '_count') query.counts = parseCounts(model, value, here, input);
      else input.refuse(here, `${model.name} has no such field.`);
    }
  }
  return query;
}

function parseRelation(
  relation: Relation,
  value: unknown,
  path: InputPath,
  input: Input,
  cursors: PendingCursors,
): Query {
  const { target, isList, isRequired } = relation;
  const singleArguments = isRequired ? SHAPE_ARGUMENTS : [...SHAPE_ARGUMENTS, 'where'];
  const args: Fields = value === true ? {} : input.fields(value, isList ? LIST_ARGUMENTS : singleArguments, path);
  if (isList) return parseList(target, args, path, input, cursors);
  const filter = parseFilter(target, args.where, [...path, 'where'], input);
  return { ...parseShape(target, args, path, input, cursors), filter };
}

function parseCounts(model: Model, value: unknown, path: InputPath, input: Input): Map<Relation, Filter> {
  const lists = [...model.relations.values()].filter(({ isList, name }) => isList && input.relationOf(model, name));
  if (value === true) return new Map(lists.map((relation) => [relation, true]));
  const names = lists.map(({ name }) => name);
  const wanted = input.fields(input.fields(value, ['select'], path).select, names, [...path, 'select']);
  const counts = new Map<Relation, Filter>();
  for (const relation of lists.filter(({ name }) => wanted[name])) {
    const here = [...path, 'select', relation.name];
    const args = wanted[relation.name];
    const where = isPlainObject(args) ? input.fields(args, ['where'], here).where : undefined;
    counts.set(relation, parseFilter(relation.target, where, [...here, 'where'], input));
  }
  return counts;
}

export function parseColumns(model: Model, names: unknown, path: InputPath, input: Input): Column[] {
  const columns = eachItem(names, path, (name, here) => {
    const column = model.columns.get(name as string);
    if (column && isSortable(column)) return [column];
    input.refuse(here, `${model.name} has no such column that can be compared.`);
    return [];
  });
  return [...new Set(columns.flat())];
}

export function parseInteger(value: unknown, path: InputPath, input: Input): number | undefined {
  if (value === undefined || Number.isSafeInteger(value)) return value as number | undefined;
  input.refuse(path, 'Expected a whole number.');
  return undefined;
}

export function parseSkip(value: unknown, path: InputPath, input: Input): number | undefined {
  const skip = parseInteger(value, path, input);
  if (skip !== undefined && skip < 0) input.refuse(path, 'This cannot be negative.');
  return skip;
}

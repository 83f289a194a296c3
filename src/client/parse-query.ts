import type { InputPath } from '../base/errors';
import type { Limits } from '../base/limits';
import { isPlainObject, type Fields } from '../base/objects';
import { FIGURE_NAMES, figureOf } from '../datamodel/figures';
import type { Column, Model, Relation } from '../datamodel/model';
import { parseFigure } from '../query/groups';
import type { Input } from '../query/input';
import { parsePage, pastRowLimit } from '../query/page';
import { parseFilter } from '../query/parse-filter';
import { columnFields, type Bundle, type Field, type RowsQuery } from '../query/query';

export const SHAPE_ARGUMENTS = ['select', 'include', 'omit'] as const;
export const LIST_ARGUMENTS = [...SHAPE_ARGUMENTS, 'where', 'orderBy', 'cursor', 'skip', 'take', 'distinct'] as const;

/** Parses the arguments of a findMany, or of a list relation within one. */
export function parseList(model: Model, args: Fields, path: InputPath, input: Input, limits: Limits): RowsQuery {
  const page = parsePage(model, args, path, input);
  page.take = Math.min(page.take ?? Infinity, pastRowLimit(limits));
  const filter = parseFilter(model, args.where, [...path, 'where'], input);
  return { kind: 'list', name: '', model, filter, page, fields: parseShape(model, args, path, input, limits) };
}

/** Parses `select`, `include` and `omit`. The key is always read, since the planner goes on from it. */
export function parseShape(model: Model, args: Fields, path: InputPath, input: Input, limits: Limits): Field[] {
  const columns = new Set<Column>(args.select ? [] : model.columns.values());
  const nested = new Map<string, Field>();
  for (const argument of SHAPE_ARGUMENTS) {
    for (const [name, value] of input.entries(args[argument] ?? {}, [...path, argument])) {
      if (!value) continue;
      const here = [...path, argument, name];
      const column = model.columns.get(name);
      const relation = input.relationOf(model, name);
      if (column && argument === 'omit') columns.delete(column);
      else if (argument === 'omit') input.refuse(here, `${model.name} has no such column.`);
      else if (column) columns.add(column);
      else if (relation) nested.set(name, { ...parseRelation(relation, value, here, input, limits), name, relation });
      else if (name === '_count') nested.set(name, parseCounts(model, value, here, input));
      else input.refuse(here, `${model.name} has no such field.`);
    }
  }
  return [...columnFields(new Set([...columns, ...model.key])), ...nested.values()];
}

function parseRelation(
  { target: model, isList, isRequired }: Relation,
  value: unknown,
  path: InputPath,
  input: Input,
  limits: Limits,
): RowsQuery {
  const singleArguments = isRequired ? SHAPE_ARGUMENTS : [...SHAPE_ARGUMENTS, 'where'];
  const args: Fields = value === true ? {} : input.fields(value, isList ? LIST_ARGUMENTS : singleArguments, path);
  if (isList) return parseList(model, args, path, input, limits);
  const filter = parseFilter(model, args.where, [...path, 'where'], input);
  return { kind: 'one', name: '', model, filter, fields: parseShape(model, args, path, input, limits) };
}

function parseCounts(model: Model, value: unknown, path: InputPath, input: Input): Bundle {
  const lists = [...model.relations.values()].filter(({ isList, name }) => isList && input.relationOf(model, name));
  const names = lists.map(({ name }) => name);
  const wanted =
    value === true ? undefined : input.fields(input.fields(value, ['select'], path).select, names, [...path, 'select']);
  const fields = lists
    .filter(({ name }) => !wanted || wanted[name])
    .map((relation): Field => {
      const { name, target } = relation;
      const here = [...path, 'select', name];
      const where = isPlainObject(wanted?.[name]) ? input.fields(wanted[name], ['where'], here).where : undefined;
      return {
        kind: 'count',
        name,
        model: target,
        relation,
        filter: parseFilter(target, where, [...here, 'where'], input),
      };
    });
  return { kind: 'bundle', name: '_count', fields };
}

/** Parses `_count`, `_min`, `_max`, `_sum` and `_avg`. */
export function parseFigures(model: Model, args: Fields, input: Input): Field[] {
  return FIGURE_NAMES.flatMap((name): Field[] => {
    if (!args[name]) return [];
    if (name === '_count' && args[name] === true) return [{ kind: 'column', name, column: figureOf(model, name) }];
    const wanted = input.entries(args[name], [name]).filter(([, isWanted]) => isWanted);
    const columns = wanted.flatMap(([column]) => parseFigure(model, name, column, [name, column], input) ?? []);
    return [{ kind: 'bundle', name, fields: columnFields(columns) }];
  });
}

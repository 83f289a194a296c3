import type { InputPath } from '../base/errors';
import { isPlainObject, type Fields } from '../base/objects';
import { FIGURE_NAMES, figureOf, hasFigure, type FigureName } from '../datamodel/figures';
import type { Column, Model } from '../datamodel/model';
import { and, type Filter } from './filter';
import { eachItem, type Input } from './input';
import { endingIn, parseDirection, soleEntry, type OrderTerm } from './order';
import { parseColumns, parseCount } from './page';
import { parseColumn, parseJunctions } from './parse-filter';
import type { FiguresQuery } from './query';

export const GROUP_ARGUMENTS = ['by', 'having', 'orderBy', 'skip', 'take'] as const;

const NOT_GROUPED = 'This field is not in `by`. Add it there, or use a figure such as _count.';

function isFigureName(name: string): name is FigureName {
  return FIGURE_NAMES.includes(name as FigureName);
}

/** The figure for a column's name. `_all` under `_count` is the number of rows. */
export function parseFigure(
  model: Model,
  statistic: FigureName,
  name: string,
  path: InputPath,
  input: Input,
): Column | undefined {
  if (statistic === '_count' && name === '_all') return figureOf(model, '_count');
  const column = model.columns.get(name);
  if (column && hasFigure(column, statistic)) return figureOf(column, statistic);
  input.refuse(path, column ? `This field has no ${statistic}.` : `${model.name} has no such column.`);
  return undefined;
}

/** Prisma's form is `{ views: { _sum: { gt: 5 } } }`. `_count` may also stand alone, for the number of rows. */
function parseHaving(model: Model, by: Column[], having: unknown, input: Input): Filter {
  const onColumn = (column: Column | undefined, value: unknown, path: InputPath): Filter =>
    column !== undefined && parseColumn(column, value, false, path, input);

  return parseJunctions(having, ['having'], input, (name, value, path) => {
    if (name === '_count') return onColumn(figureOf(model, '_count'), value, path);
    const column = model.columns.get(name);
    if (!column) return input.refuse(path, `${model.name} has no such column.`);
    const entries = input.entries(isPlainObject(value) ? value : { equals: value }, path);
    const own = entries.filter(([key]) => !isFigureName(key));
    const onFigures = entries.flatMap(([key, item]) =>
      isFigureName(key) ? [onColumn(parseFigure(model, key, name, [...path, key], input), item, [...path, key])] : [],
    );
    if (own.length > 0 && !by.includes(column)) return input.refuse(path, NOT_GROUPED);
    return and(own.length === 0 || onColumn(column, Object.fromEntries(own), path), ...onFigures);
  });
}

function parseGroupTerm(model: Model, by: Column[], item: unknown, path: InputPath, input: Input): OrderTerm[] {
  const [name, value] = soleEntry(item, path, input) ?? [];
  if (name === undefined) return [];
  const here = [...path, name];
  const term = (column: Column | undefined, direction: unknown, at: InputPath): OrderTerm[] =>
    column ? [{ via: [], column, ...parseDirection(column, direction, at, input) }] : [];
  if (!isFigureName(name)) {
    const column = by.find((candidate) => candidate.name === name);
    if (!column) input.refuse(here, NOT_GROUPED);
    return term(column, value, here);
  }
  const [inner, direction] = soleEntry(value, here, input) ?? [];
  return inner === undefined
    ? []
    : term(parseFigure(model, name, inner, [...here, inner], input), direction, [...here, inner]);
}

/** Parses the arguments of a groupBy. The order ends in the grouped columns, so that no two groups tie. */
export function parseGroups(model: Model, args: Fields, input: Input): NonNullable<FiguresQuery['groups']> {
  const by = parseColumns(model, args.by, ['by'], input);
  if ([args.by ?? []].flat().length === 0) input.refuse(['by'], 'Give at least one field to group by.');
  const terms = eachItem(args.orderBy, ['orderBy'], (item, path) => parseGroupTerm(model, by, item, path, input));
  return {
    by,
    having: parseHaving(model, by, args.having, input),
    order: endingIn(by, terms.flat(), false),
    skip: parseCount(args.skip, ['skip'], input) ?? 0,
    take: parseCount(args.take, ['take'], input),
  };
}

import { isText } from '../datamodel/model';
import { jsonTypeFor, type Comparison } from '../query/filter';
import type { Builder } from './builder';
import { columnSql, comparableSql, parameterCast } from './columns';
import { encodeItem, encodeItems } from './values';

export const SIGNS = { equals: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' };

/** Greek has two small sigmas for one capital, and PostgreSQL's lower-casing knows only one of them. */
const SIGMA = /[ςσΣ]/;
const withOneSigma = (text: string): string => text.replace(/[ςΣ]/g, 'σ');

/** Whether the comparison needs the slower SQL that takes all sigmas for one. It cannot use an index. */
export function foldsSigma({ insensitive, value }: Comparison): boolean {
  return insensitive && [value].flat().some((text) => SIGMA.test(text as string));
}

const readItem = ({ column, value }: Comparison): unknown => encodeItem(column, value);
const readItems = ({ column, value }: Comparison): unknown => encodeItems(column, value);
const readAsIs = ({ value }: Comparison): unknown => value;
const readFolded = ({ value }: Comparison): unknown =>
  Array.isArray(value) ? value.map(withOneSigma) : withOneSigma(value as string);
const readPath = ({ path }: Comparison): unknown => path;

/** `%`, `_` and `\` in the caller's text are ordinary characters. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}

function readPattern({ operator, value, insensitive }: Comparison): string {
  const text = escapeLike(insensitive ? withOneSigma(value as string) : (value as string));
  const [start, end] = [
    operator === 'contains' || operator === 'endsWith',
    operator === 'contains' || operator === 'startsWith',
  ];
  return `${start ? '%' : ''}${text}${end ? '%' : ''}`;
}

/** A comparison of text by pattern, or without case. */
function textComparison(comparison: Comparison, given: string, builder: Builder): string {
  const { operator, insensitive } = comparison;
  const text = foldsSigma(comparison) ? `translate(${given}, 'ςΣ', 'σσ')` : given;
  if (operator === 'in') {
    return `lower(${text}) = ANY (ARRAY(SELECT lower(unnest(${builder.parameter(comparison, readFolded)}::text[]))))`;
  }
  if (operator !== 'equals' && operator in SIGNS) {
    return `lower(${text}) ${SIGNS[operator as 'lt']} lower(${builder.parameter(comparison, readFolded)})`;
  }
  return `${text} ${insensitive ? 'ILIKE' : 'LIKE'} ${builder.parameter(comparison, readPattern)}`;
}

function jsonComparison(comparison: Comparison, column: string, builder: Builder): string {
  const { operator, path } = comparison;
  const part = path ? `(${column} #> ${builder.parameter(comparison, readPath)}::text[])` : column;
  const value = (): string => `${builder.parameter(comparison, readItem)}::jsonb`;
  if (operator === 'isNull') return `${part} IS NULL`;
  if (operator === 'equals') return `${part} = ${value()}`;
  if (operator === 'isJsonType') return `jsonb_typeof(${part}) = ${builder.parameter(comparison, readAsIs)}`;

  const sign = operator === 'arrayContains' ? '@>' : (SIGNS as Record<string, string | undefined>)[operator];
  const test = sign ? `${part} ${sign} ${value()}` : textComparison(comparison, `(${part} #>> '{}')`, builder);
  // Unknown for a value of another type. Unlike a CASE, this form lets PostgreSQL use an index.
  const fits = `jsonb_typeof(${part}) = ${builder.parameter(comparison, jsonTypeFor)}`;
  return `((${fits} AND ${test}) OR (NOT ${fits} AND NULL))`;
}

/** The single value that a column is compared with. */
export function operandSql(comparison: Comparison, builder: Builder): string {
  return builder.parameter(comparison, readItem) + parameterCast(comparison.column, false);
}

export function comparisonSql(comparison: Comparison, alias: string, builder: Builder): string {
  const { column, operator, insensitive } = comparison;
  const sql = comparableSql(alias, column);
  if (column.type === 'Json' && !column.isList) return jsonComparison(comparison, sql, builder);
  if (operator === 'isNull') return `${sql} IS NULL`;
  if (insensitive || operator === 'contains' || operator === 'startsWith' || operator === 'endsWith') {
    // The cast drops the spaces that pad a Char, as Prisma does.
    const text = column.native === 'Char' ? `${sql}::text` : sql;
    return textComparison(
      comparison,
      isText(column) ? text : `(to_json(${columnSql(alias, column)}) #>> '{}')`,
      builder,
    );
  }

  const several = (): string => builder.parameter(comparison, readItems) + parameterCast(column, true);
  switch (operator) {
    case 'in':
      return `${sql} = ANY (${several()})`;
    case 'has':
      return `${sql} @> ${builder.parameter(comparison, readAsList)}${parameterCast(column, true)}`;
    case 'hasEvery':
      return `${sql} @> ${several()}`;
    case 'hasSome':
      return `${sql} && ${several()}`;
    case 'isEmpty':
      return `(${sql} = '{}') = ${builder.parameter(comparison, readAsIs)}`;
    default:
      return `${sql} ${SIGNS[operator as 'lt']} ${column.isList ? several() : operandSql(comparison, builder)}`;
  }
}

function readAsList(comparison: Comparison): unknown {
  return [readItem(comparison)];
}

import type { Column } from '../datamodel/model';
import { columnName } from './names';

/** A column of the row, or a figure about a group of rows. */
export function columnSql(alias: string, column: Column): string {
  if (!column.figure) return columnName(alias, column);
  const { of, statistic } = column.figure;
  if (!of) return 'count(*)';
  const figure = `${statistic.slice(1)}(${columnName(alias, of)}${of.native === 'Money' ? '::numeric' : ''})`;
  return column.type === 'Float' && of.type !== 'Float' ? `${figure}::float8` : figure;
}

/** The column in a type that PostgreSQL can compare with any value that Prisma accepts for it. */
export function comparableSql(alias: string, column: Column): string {
  const sql = columnSql(alias, column);
  const type = { Json: 'jsonb', Xml: 'text', Money: 'numeric', SmallInt: 'integer' }[column.native ?? ''];
  // A smallint is compared with an integer as it is, so that its index is used.
  if (!type || (column.native === 'SmallInt' && !column.isList)) return sql;
  return `${sql}::${type}${column.isList ? '[]' : ''}`;
}

/** PostgreSQL gives a parameter the type of its column, which is too narrow for some values. */
export function parameterCast({ native }: Column, isList: boolean): string {
  return native === 'SmallInt' ? `::integer${isList ? '[]' : ''}` : '';
}

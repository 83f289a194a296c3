import { valueIn, type Column, type Row } from '../datamodel/model';
import { mapConditions, type Comparison, type Filter, type Related } from './filter';

/**
 * Whether a row satisfies a `definite` filter, judged from the values at hand. Undefined when it takes the database
 * to tell.
 */
export function holds(filter: Filter, row: Row): boolean | undefined {
  const rest = mapConditions(filter, (condition) => {
    if (condition.kind === 'among') return condition;
    return (condition.kind === 'related' ? isRelated(condition, row) : compares(condition, row)) ?? condition;
  });
  return typeof rest === 'boolean' ? rest : undefined;
}

function isRelated({ relation, filter }: Related, row: Row): boolean | undefined {
  if (!relation.foreignKey) return undefined;
  if (relation.foreignKey.columns.some(({ name }) => row[name] === null)) return false;
  const other = valueIn(row, relation) as Row | undefined;
  return other && holds(filter, other);
}

/** PostgreSQL takes some values for equal that JavaScript tells apart, such as two spellings of an address. */
function comparesLoosely({ type, native = '' }: Column): boolean {
  return type === 'Json' || ['Citext', 'Char', 'Inet', 'Real'].includes(native);
}

function compares({ column, operator, value, insensitive, path }: Comparison, row: Row): boolean | undefined {
  const actual = valueIn(row, column);
  if (actual === undefined || path) return undefined;
  if (operator === 'isNull') return actual === null;
  if (actual === null) return false;
  if (insensitive || typeof actual === 'object' || comparesLoosely(column)) return undefined;
  if (operator === 'equals') return actual === value;
  return operator === 'in' ? (value as unknown[]).includes(actual) : undefined;
}

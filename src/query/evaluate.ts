import type { Row } from '../datamodel/model';
import { mapConditions, type Comparison, type Filter, type Related } from './filter';

/**
 * Whether a row satisfies a `definite` filter, judged from the values at hand. Undefined when it takes the database
 * to tell.
 */
export function holds(filter: Filter, row: Row): boolean | undefined {
  const rest = mapConditions(filter, (condition) => {
    const verdict = condition.kind === 'related' ? isRelated(condition, row) : compares(condition, row);
    return verdict ?? condition;
  });
  return typeof rest === 'boolean' ? rest : undefined;
}

function isRelated({ relation, filter }: Related, row: Row): boolean | undefined {
  if (!relation.foreignKey) return undefined;
  if (row[relation.foreignKey.name] === null) return false;
  const other = row[relation.name] as Row | undefined;
  return other && holds(filter, other);
}

function compares({ column, operator, value, insensitive }: Comparison, row: Row): boolean | undefined {
  const actual = row[column.name];
  if (actual === undefined) return undefined;
  if (operator === 'isNull') return actual === null;
  if (actual === null) return false;
  if (insensitive || typeof actual === 'object') return undefined;
  if (operator === 'equals') return actual === value;
  return operator === 'in' ? (value as unknown[]).includes(actual) : undefined;
}

import { asRows, type Row } from '../datamodel/model';
import type { Field } from '../query/query';
import { UNFIT } from './response-values';

const UNFIT_JSON = JSON.stringify(UNFIT);

function mustHaveValue(field: Field): boolean {
  if (field.kind === 'column') return field.column.isRequired && field.column.type !== 'Json';
  return field.kind === 'one' && field.relation?.isAlwaysThere === true;
}

function mayLackValue(field: Field, json: string): boolean {
  if (mustHaveValue(field) && json.includes(`"${field.name}":null`)) return true;
  return 'fields' in field && field.fields.some((inner) => mayLackValue(inner, json));
}

function isWhole(field: Field, value: unknown): boolean {
  if (value === null) return !mustHaveValue(field);
  return (
    !('fields' in field) ||
    asRows(value).every((row: Row) => field.fields.every((inner) => isWhole(inner, row[inner.name])))
  );
}

/**
 * Whether the JSON means what graphql-js would have sent. It does not if the database has drifted from the schema, with
 * a NULL in a required column or an unknown enum value. The text is parsed only if a search of it raises a doubt.
 */
export function fitsResponse(query: Field, json: string): boolean {
  if (json.includes(UNFIT_JSON)) return false;
  return !json.includes(':null') || !mayLackValue(query, json) || isWhole(query, JSON.parse(json));
}

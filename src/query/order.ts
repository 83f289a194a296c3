import type { InputPath } from '../base/errors';
import { isPlainObject } from '../base/objects';
import { isSortable, isText, type Column, type Model, type Relation } from '../datamodel/model';
import type { Filter } from './filter';
import { eachItem, type Input } from './input';

export interface Direction {
  descending: boolean;
  nullsFirst: boolean;
  insensitive?: boolean;
}

/** One key of an order: a column, or the count of a list relation, reached through the single relations in `via`. */
export type OrderTerm = Direction & {
  via: Relation[];
  /** The rows that count on each of those relations, and then on `count`. The rules put these in. */
  visible?: Filter[];
} & ({ column: Column; count?: undefined } | { column?: undefined; count: Relation });

export type Order = OrderTerm[];

/** Parses a Prisma `orderBy`. The order always ends in the model's key, so that no two rows tie. */
export function parseOrder(model: Model, orderBy: unknown, path: InputPath, input: Input): Order {
  const terms = eachItem(orderBy, path, (item, here) => parseTerm(model, item, [], here, input)).flat();
  // Ids rise with time, so "newest first" breaks its ties by falling id. One index then serves both directions.
  const last = terms.at(-1);
  return endingIn(model.key, terms, last?.column?.type === 'DateTime' && last.descending);
}

/** The terms without repeats, up to the one that makes the key whole. What they lack of the key is added. */
export function endingIn(key: Column[], terms: Order, descending: boolean): Order {
  const order: Order = [];
  const seen = new Set<string>();
  const lacking = new Set(key);
  for (const term of [
    ...terms,
    ...key.map((column) => ({ via: [], column, descending, nullsFirst: descending })),
  ] as Order) {
    const name = nameOf(term);
    if (!seen.has(name)) order.push(term);
    seen.add(name);
    if (term.column && term.via.length === 0 && !term.insensitive && lacking.delete(term.column) && lacking.size === 0)
      break;
  }
  return order;
}

export function nameOf({ via, column, count, insensitive }: OrderTerm): string {
  const name = via.length > 0 ? [...via, column ?? count].map((field) => field.name).join('.') : (column ?? count).name;
  return (column?.figure?.statistic ?? '') + name + (insensitive ? ' insensitive' : '');
}

export function reversed(order: Order): Order {
  return order.map((term) => ({ ...term, descending: !term.descending, nullsFirst: !term.nullsFirst }));
}

export function isNullable({ via, column }: OrderTerm): boolean {
  return column !== undefined && (!column.isRequired || via.some((relation) => !relation.isAlwaysThere));
}

/** The one entry of an item of `orderBy`, if it has any. */
export function soleEntry(item: unknown, path: InputPath, input: Input): [string, unknown] | undefined {
  const entries = input.entries(item, path);
  if (entries.length <= 1) return entries[0];
  const list = entries.map(([name, value]) => `{${name}: ${typeof value === 'string' ? value : '...'}}`);
  input.refuse(path, `An object's keys have no order. Give one key per object: orderBy: [${list.join(', ')}].`);
  return undefined;
}

function parseTerm(model: Model, item: unknown, via: Relation[], path: InputPath, input: Input): OrderTerm[] {
  const entry = soleEntry(item, path, input);
  if (!entry) return [];
  const [name, value] = entry;
  const here = [...path, name];
  const column = model.columns.get(name);
  const relation = input.relationOf(model, name);
  if (column && isSortable(column)) return [{ via, column, ...parseDirection(column, value, here, input) }];
  if (relation && !relation.isList) return parseTerm(relation.target, value, [...via, relation], here, input);
  if (!relation) {
    input.refuse(here, `${model.name} cannot be ordered by this.`);
    return [];
  }
  const { _count } = input.fields(value, ['_count'], here);
  return _count === undefined ? [] : [{ via, count: relation, ...parseDirection(undefined, _count, here, input) }];
}

/** `column` is undefined for a count. */
export function parseDirection(column: Column | undefined, value: unknown, path: InputPath, input: Input): Direction {
  // GraphQL has no union of inputs, so its enum spells `{ sort: 'asc', nulls: 'first' }` as `asc_nulls_first`.
  const [given, nulls] = isPlainObject(value) ? [value.sort, value.nulls] : String(value).split('_nulls_');
  const sort = String(given).replace(/_insensitive$/, '');
  const insensitive = sort !== String(given);
  if (sort !== 'asc' && sort !== 'desc') input.refuse(path, 'Expected asc or desc.');
  if (nulls !== undefined && nulls !== 'first' && nulls !== 'last') input.refuse(path, 'Expected nulls first or last.');
  if (insensitive && !(column && isText(column)))
    input.refuse(path, `Only text can be ordered without case. Use ${sort}.`);
  const descending = sort === 'desc';
  return { descending, nullsFirst: nulls === undefined ? descending : nulls === 'first', insensitive };
}

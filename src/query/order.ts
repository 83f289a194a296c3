import type { InputPath } from '../base/errors';
import { isPlainObject, type Fields } from '../base/objects';
import { isSortable, type Column, type Model, type Relation } from '../datamodel/model';
import { eachItem, type Input } from './input';

export interface Direction {
  descending: boolean;
  nullsFirst: boolean;
}

/** One key of an order: a column, or the count of a list relation, reached through the single relations in `via`. */
export type OrderTerm = Direction & { via: Relation[] } & (
    { column: Column; count?: undefined } | { column?: undefined; count: Relation }
  );

export type Order = OrderTerm[];

/** Parses a Prisma `orderBy`. The order always ends in the id, so that no two rows tie. */
export function parseOrder(model: Model, orderBy: unknown, path: InputPath, input: Input): Order {
  const terms = eachItem(orderBy, path, (item, here) => parseTerm(model, item, [], here, input)).flat();
  const order: Order = [];
  const seen = new Set<string>();
  // Ids rise with time, so "newest first" breaks its ties by falling id. One index then serves both directions.
  const last = terms.at(-1);
  const descending = last?.column?.type === 'DateTime' && last.descending;
  for (const term of [...terms, { via: [], column: model.id, descending, nullsFirst: descending }]) {
    if (!seen.has(nameOf(term))) order.push(term);
    seen.add(nameOf(term));
    if (term.column === model.id && term.via.length === 0) break;
  }
  return order;
}

export function nameOf({ via, column, count }: OrderTerm): string {
  return [...via, column ?? count].map(({ name }) => name).join('.');
}

export function reversed(order: Order): Order {
  return order.map((term) => ({ ...term, descending: !term.descending, nullsFirst: !term.nullsFirst }));
}

export function isNullable({ via, column }: OrderTerm): boolean {
  return column !== undefined && (!column.isRequired || via.some((relation) => !relation.isRequired));
}

function parseTerm(model: Model, item: unknown, via: Relation[], path: InputPath, input: Input): OrderTerm[] {
  const entries = input.entries(item, path);
  if (entries.length > 1) {
    const list = entries.map(([name, value]) => `{${name}: ${typeof value === 'string' ? value : '...'}}`);
    input.refuse(path, `An object's keys have no order. Give one key per object: orderBy: [${list.join(', ')}].`);
    return [];
  }
  return entries.flatMap(([name, value]): OrderTerm[] => {
    const here = [...path, name];
    const column = model.columns.get(name);
    const relation = input.relationOf(model, name);
    if (column && isSortable(column)) {
      const term = { via, column, ...parseDirection(value, here, input) };
      if (column.isRequired && isNullable(term) && term.nullsFirst !== term.descending) {
        input.refuse(here, 'Rows without this relation always sort last when ascending, and first when descending.');
      }
      return [term];
    }
    if (relation && !relation.isList) return parseTerm(relation.target, value, [...via, relation], here, input);
    if (!relation) {
      input.refuse(here, `${model.name} cannot be ordered by this.`);
      return [];
    }
    const { _count } = input.fields(value, ['_count'], here);
    return _count === undefined ? [] : [{ via, count: relation, ...parseDirection(_count, here, input) }];
  });
}

function parseDirection(value: unknown, path: InputPath, input: Input): Direction {
  // GraphQL has no union of inputs, so its enum spells `{ sort: 'asc', nulls: 'first' }` as `asc_nulls_first`.
  const [sort, nulls] = isPlainObject(value) ? [value.sort, value.nulls] : String(value).split('_nulls_');
  if (sort !== 'asc' && sort !== 'desc') input.refuse(path, 'Expected asc or desc.');
  if (nulls !== undefined && nulls !== 'first' && nulls !== 'last') input.refuse(path, 'Expected nulls first or last.');
  const descending = sort === 'desc';
  return { descending, nullsFirst: nulls === undefined ? descending : nulls === 'first' };
}

export function toPrismaOrder(order: Order): Fields[] {
  return order.map(({ via, column, count, descending, nullsFirst }) => {
    const sort = descending ? 'desc' : 'asc';
    // Prisma can place the NULLs of a nullable column only. Elsewhere PostgreSQL's default stands: NULL is greatest.
    const direction = column?.isRequired === false ? { sort, nulls: nullsFirst ? 'first' : 'last' } : sort;
    const key: Fields = column ? { [column.name]: direction } : { [count.name]: { _count: sort } };
    return via.reduceRight((inner, relation) => ({ [relation.name]: inner }), key);
  });
}

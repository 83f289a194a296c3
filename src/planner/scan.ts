import type { Order, OrderTerm } from '../query/order';
import type { Reader } from '../rules/reader';
import { canonicalJson } from '../base/objects';
import { idOf, type Model, type Row } from '../datamodel/model';
import { after, keyOf, type Position } from './keyset';
import { awayFrom, skipAndTake, type Page } from './page';
import { emptySelection, selectOrderKeys, type Selection } from './selection';

/** The little that `cutPages` needs to know of each row. */
export function scanSelection(model: Model, { distinct, bounds, order }: Page): Selection {
  const counts = bounds.length > 0 ? order.filter(({ count }) => count) : [];
  return selectOrderKeys(emptySelection(model, distinct), counts);
}

/** Cuts the page out of each list of candidates, which are in order: distinct first, then bounds, skip and take. */
export async function cutPages(reader: Reader, model: Model, page: Page, candidates: Row[][]): Promise<Row[][]> {
  let lists = candidates.map((rows) => firstOfEachKind(page, rows));
  for (const bound of page.bounds) {
    const order = awayFrom(bound, page.order);
    const kept = await idsAfter(reader, model, lists.flat(), order, bound.position, bound.isInclusive);
    lists = lists.map((rows) => rows.filter((row) => kept.has(idOf(model, row))));
  }
  return lists.map((rows) => skipAndTake(page, rows));
}

export function firstOfEachKind({ distinct }: Page, rows: Row[]): Row[] {
  if (!distinct) return rows;
  const seen = new Set<string>();
  return rows.filter((row) => {
    const kind = canonicalJson(distinct.map(({ name }) => row[name]));
    return !seen.has(kind) && seen.add(kind);
  });
}

/** Counts are compared here. Columns are compared by the database, which alone knows its collation. */
async function idsAfter(
  reader: Reader,
  model: Model,
  rows: Row[],
  order: Order,
  position: Position,
  isInclusive: boolean,
): Promise<Set<unknown>> {
  const idsOf = (some: Row[]): Set<unknown> => new Set(some.map((row) => idOf(model, row)));
  const inSql = async (terms: Order, inclusive: boolean): Promise<Set<unknown>> =>
    idsOf(await reader.findAmong(idsOf(rows), { model, columns: [], filter: after(terms, position, inclusive) }));

  const firstCount = order.findIndex(({ count }) => count);
  if (firstCount === -1) return inSql(order, isInclusive);

  const decided = Math.max(firstCount, 1);
  const term = order[0] as OrderTerm;
  const lead = (row: Row): number => (Number(keyOf(term, row)) - Number(position[0])) * (term.descending ? -1 : 1);
  const beyond = term.count ? idsOf(rows.filter((row) => lead(row) > 0)) : await inSql(order.slice(0, decided), false);
  const reached = term.count ? idsOf(rows.filter((row) => lead(row) >= 0)) : await inSql(order.slice(0, decided), true);

  const tied = rows.filter((row) => reached.has(idOf(model, row)) && !beyond.has(idOf(model, row)));
  const rest = await idsAfter(reader, model, tied, order.slice(decided), position.slice(decided), isInclusive);
  return new Set([...beyond, ...rest]);
}

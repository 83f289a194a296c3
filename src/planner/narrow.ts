import { and, idIn } from '../query/filter';
import type { Reader } from '../rules/reader';
import { notFound } from '../writes/refusals';
import { asRows, idOf, type Model, type Relation, type Row } from '../datamodel/model';
import { LOADED, type LoadedRow } from './loaded';
import { skipAndTake, wholeOf, type Bound, type Page } from './page';
import { cutPages, firstOfEachKind, scanSelection } from './scan';
import type { Demand, Selection } from './selection';

type LoadRows = (demand: Demand & { selection: Selection }) => Promise<Row[]>;

/** Handles the parents on which a resolver loaded the relation, and those on which it did not, each as one batch. */
export async function eachWay<T>(
  parents: Row[],
  { name }: Relation,
  ways: { preloaded(lists: Row[][]): Promise<T[]>; unloaded(parents: Row[]): Promise<T[]> },
): Promise<T[]> {
  const given = parents.filter((parent) => parent[name] !== undefined).map((parent) => asRows(parent[name]));
  const rest = parents.filter((parent) => parent[name] === undefined);
  const narrowed = (given.length > 0 ? await ways.preloaded(given) : []).values();
  const fetched = (rest.length > 0 ? await ways.unloaded(rest) : []).values();
  return parents.map((parent) => (parent[name] === undefined ? fetched : narrowed).next().value as T);
}

/** Applies a caller's arguments within the lists that a resolver loaded. No other row can get in. */
export async function narrowLists(reader: Reader, load: LoadRows, demand: Demand, lists: Row[][]): Promise<Row[][]> {
  const { model, filter, page } = demand;
  if (!page) return lists;
  if (!page.isOrdered) {
    const matching = await keepMatching(reader, demand, lists);
    const distinct = matching.map((rows) => firstOfEachKind(page, rows));
    return page.bounds
      .reduce((rest, bound) => withinBound(model, page, bound, rest), distinct)
      .map((rows) => skipAndTake(page, rows));
  }

  const ids = [...new Set(lists.flat().map((row) => idOf(model, row)))];
  const selection = scanSelection(model, page);
  const keys = await load({ ...demand, filter: and(idIn(model, ids), filter), page: wholeOf(page), selection });
  const ranks = new Map(keys.map((row, rank) => [idOf(model, row), rank]));
  const sorted = lists.map((rows) =>
    rows
      .flatMap((row) => {
        const rank = ranks.get(idOf(model, row));
        return rank === undefined ? [] : [{ rank, row: withKeys(row, keys[rank] as Row) }];
      })
      .sort((a, b) => a.rank - b.rank)
      .map(({ row }) => row),
  );
  return cutPages(reader, model, page, sorted);
}

/** The rows of each list that match the filter, in the order they had. */
export async function keepMatching(reader: Reader, { model, filter, page }: Demand, lists: Row[][]): Promise<Row[][]> {
  if (filter === true && !page?.distinct) return lists;
  const ids = lists.flat().map((row) => idOf(model, row));
  const found = await reader.findAmong(ids, { model, filter, columns: page?.distinct ?? [] });
  const byId = new Map(found.map((row) => [idOf(model, row), row]));
  return lists.map((rows) =>
    rows.flatMap((row) => {
      const keys = byId.get(idOf(model, row));
      return keys ? [{ ...keys, ...row }] : [];
    }),
  );
}

/** The scanned columns and counts, under the resolver's row: a relation that it loaded stays its own. */
function withKeys(row: Row, keys: LoadedRow): LoadedRow {
  return { ...keys, ...row, [LOADED]: keys[LOADED] };
}

/** In a resolver's own order, a cursor is a place in its list. If that row is gone, only rising ids tell where it was. */
function withinBound(model: Model, page: Page, { side, position, isInclusive }: Bound, lists: Row[][]): Row[][] {
  const cursorId = position[0] as string;
  const idLists = lists.map((rows) => rows.map((row) => idOf(model, row) as string));
  const isRising = (ids: string[]): boolean => ids.every((id, index) => index === 0 || (ids[index - 1] as string) < id);
  if (!idLists.some((ids) => ids.includes(cursorId)) && !idLists.every(isRising)) {
    throw notFound(model, [page.cursorRow ? 'cursor' : side]);
  }
  return lists.map((rows, list) => {
    const ids = idLists[list] as string[];
    const at = ids.indexOf(cursorId);
    if (at === -1 && !isRising(ids)) return [];
    return rows.filter((_, index) => {
      if (index === at) return isInclusive;
      const isLater = at === -1 ? (ids[index] as string) > cursorId : index > at;
      return isLater === (side === 'after');
    });
  });
}

import { countIn, type Query } from '../rules/guard';
import type { Access } from '../writes/access';
import { flatten, sum } from '../base/lists';
import { asRows, idOf, type Row } from '../datamodel/model';
import { chooseJoin, isInIdOrder, isTooWide, joinedQuery, type Join } from './join';
import { blankCopy, setLoaded } from './loaded';
import { eachWay, keepMatching, narrowLists } from './narrow';
import { inOrder, needsScan, wholeOf } from './page';
import { cutPages, scanSelection } from './scan';
import { emptySelection, type Demand, type Link, type RowsLink, type Selection } from './selection';
import { shaper } from './shape';

const NO_JOIN: Join = new Map();

/** PostgreSQL joins the rows that it skips, too. Past this many, the page's ids are found first. */
const MOST_SKIPPED_JOINS = 200;

/**
 * Loads a selection in full before any of it is resolved, so that a record can be read and then deleted.
 *
 * Methods take and return one list per parent, in the parents' order. `worst` is the most parents that the request's
 * shape allows. Decisions go by it rather than by the real number, so the statements do not depend on the data.
 */
export class Loader {
  constructor(private readonly access: Access) {}

  /** The rows of a root field. */
  async rows(demand: Demand & { selection: Selection }): Promise<Row[]> {
    const { reader, budget } = this.access;
    const { model, page, selection } = demand;
    const worst = page?.take ?? 1;
    if (page && needsScan(page)) {
      const keys = await this.rows({ ...demand, page: wholeOf(page), selection: scanSelection(model, page) });
      return (await this.extendLists(selection, await cutPages(reader, model, page, [keys]), worst))[0] as Row[];
    }
    if (page && page.skip > MOST_SKIPPED_JOINS && selection.links.size > 0) {
      const ids = await this.rows({ ...demand, selection: emptySelection(model) });
      return (await this.extendLists(selection, [ids], worst))[0] as Row[];
    }
    const take = Math.min(worst, budget.rowsLeft + 1);
    const join = chooseJoin(selection, budget.limits, { rows: take, isInIdOrder: isInIdOrder(demand) });
    const rows = await reader.find({ ...joinedQuery(demand, selection, join), take: page && take });
    await this.complete(selection, rows, join, take);
    return inOrder(page, rows);
  }

  /**
   * Loads the selection into copies of rows that came from elsewhere, and may have little more than an id. A row that
   * lacks a column and is no longer there comes back undefined.
   */
  async extend(selection: Selection, given: Row[], worst = given.length): Promise<(Row | undefined)[]> {
    const { budget } = this.access;
    const { columns } = selection;
    budget.expectRows(given.length);
    const relations = [...selection.links.values()].map(({ relation }) => relation);
    const except = new Set(relations.filter(({ name }) => given.some((row) => row[name] !== undefined)));
    const singlesOnly = worst > budget.limits.rows;
    const join = chooseJoin(selection, budget.limits, {
      rows: singlesOnly ? given.length : worst,
      singlesOnly,
      except,
    });
    const missing = [...columns].filter(({ name }) => given.some((row) => row[name] === undefined));

    let rows: (Row | undefined)[] = given.map(blankCopy);
    if (join.size > 0 || missing.length > 0) {
      const fresh = await this.byId(given, { ...joinedQuery({ filter: true }, selection, join), columns: missing });
      rows = given.map((row, index) =>
        fresh[index] || missing.length === 0 ? { ...blankCopy(row), ...fresh[index] } : undefined,
      );
    }
    const present = rows.filter((row) => row !== undefined);
    await this.complete(selection, present, join, worst);
    return rows;
  }

  /** Takes the joined links out of the rows, loads the others, and goes on below both. */
  private async complete(selection: Selection, rows: Row[], join: Join, worst: number): Promise<void> {
    this.access.budget.spendRows(rows.length);
    if (rows.length === 0) return;

    const joined = new Map<Link, Row[][]>();
    for (const link of join.keys()) {
      if (!link.selection) continue;
      joined.set(link, listsAt(rows, link));
      for (const row of rows) row[link.relation.name] = undefined;
    }
    for (const link of selection.links.values()) {
      let lists = joined.get(link);
      if (lists) await this.completeLists(link as RowsLink, lists, join.get(link) ?? NO_JOIN, worst);
      else if (link.selection) lists = await this.listsOf(link as RowsLink, rows, worst);
      const counts = link.isCounted ? await this.countsOf(link, rows, join) : undefined;
      const shape = shaper(link);
      rows.forEach((row, index) => setLoaded(row, link.key, shape(lists?.[index] ?? [], counts?.[index])));
    }
  }

  private completeLists({ selection, page }: RowsLink, lists: Row[][], join: Join, worst: number): Promise<void> {
    this.access.budget.expectRows(sum(lists.map(({ length }) => length)));
    return this.complete(selection, flatten(lists), join, worst * (page?.take ?? 1));
  }

  private async extendLists(selection: Selection, lists: Row[][], worst: number): Promise<Row[][]> {
    const rows = await this.extend(selection, flatten(lists), worst);
    let start = 0;
    return lists.map(({ length }) => rows.slice(start, (start += length)).filter((row) => row !== undefined));
  }

  /** Loads a link that was not joined. */
  private listsOf(link: RowsLink, parents: Row[], worst: number): Promise<Row[][]> {
    const { reader } = this.access;
    return eachWay(parents, link.relation, {
      preloaded: async (given) => {
        const lists = await narrowLists(reader, (demand) => this.rows(demand), link, given);
        return this.extendLists(link.selection, lists, sum(lists.map(({ length }) => length)));
      },
      unloaded: (rest) => this.fetchLists(link, rest, worst),
    });
  }

  private async fetchLists(link: RowsLink, parents: Row[], worst: number): Promise<Row[][]> {
    const { reader, budget } = this.access;
    const { model, relation, page, selection } = link;
    const each = page?.take ?? 1;
    if (page && needsScan(page)) {
      const scan = { ...link, page: wholeOf(page), selection: scanSelection(model, page) };
      const keys = await this.fetchLists(scan, parents, worst);
      return this.extendLists(selection, await cutPages(reader, model, page, keys), worst * each);
    }
    if (Number.isFinite(each) && selection.columns.size > 1 && isTooWide(selection, each, budget.limits)) {
      const ids = await this.fetchLists({ ...link, selection: emptySelection(model) }, parents, worst);
      return this.extendLists(selection, ids, worst * each);
    }

    const singlesOnly = worst * each > budget.limits.rows;
    const rows = singlesOnly ? await this.countAhead(link, parents) : worst * each;
    const join = chooseJoin(selection, budget.limits, { rows, perResultRow: each, singlesOnly });
    const relations = new Map([[relation, joinedQuery(link, selection, join)]]);
    const holders = await this.byId(parents, { model: relation.model, filter: true, columns: [], relations });
    const lists = listsAt(holders, link);
    await this.completeLists(link, lists, join, worst);
    return lists;
  }

  /** When a link's worst case is past the limit, its real size is counted before it is loaded. */
  private async countAhead(link: RowsLink, parents: Row[]): Promise<number> {
    const { page, selection } = link;
    let total = parents.length;
    if (page) {
      const counts = await this.fetchCounts({ ...link, filter: joinedQuery(link, selection, NO_JOIN).filter }, parents);
      total = sum(counts.map((count) => Math.min(Math.max(count - page.skip, 0), page.take)));
    }
    this.access.budget.expectRows(total);
    return total;
  }

  private async countsOf(link: Link, parents: Row[], join: Join): Promise<number[]> {
    if (link.kind === 'count' && join.has(link)) return parents.map((parent) => countIn(parent, link.relation));
    return eachWay(parents, link.relation, {
      preloaded: async (given) => (await keepMatching(this.access.reader, link, given)).map(({ length }) => length),
      unloaded: (rest) => this.fetchCounts(link, rest),
    });
  }

  private async fetchCounts({ relation, filter }: Link, parents: Row[]): Promise<number[]> {
    const ids = parents.map((parent) => idOf(relation.model, parent));
    const counts = await this.access.reader.countRelated(relation, ids, filter);
    return ids.map((id) => counts.get(id) ?? 0);
  }

  private async byId(rows: Row[], query: Query): Promise<(Row | undefined)[]> {
    const ids = rows.map((row) => idOf(query.model, row));
    const found = new Map((await this.access.reader.findAmong(ids, query)).map((row) => [idOf(query.model, row), row]));
    return ids.map((id) => found.get(id));
  }
}

function listsAt(parents: (Row | undefined)[], { relation, page }: Link): Row[][] {
  return parents.map((parent) => inOrder(page, asRows(parent?.[relation.name])));
}

import type { Filter } from '../query/filter';
import type { Query } from '../rules/guard';
import type { Limits } from '../base/limits';
import { sum } from '../base/lists';
import type { Relation } from '../datamodel/model';
import { widthOf } from '../datamodel/sizes';
import { needsScan, pageQuery } from './page';
import type { Demand, Link, Selection } from './selection';

/** A joined row arrives as one value, which cannot be stopped half-way. This bounds it, in response limits. */
const ROW_SIZE_IN_RESPONSES = 4;

/** A joined count is taken anew for each parent, even the same one twice. That beats a round trip for a few only. */
const MOST_PARENTS_OF_JOINED_COUNT = 25;

/** The links that are loaded in the same statement as their parents, and likewise below each. */
export type Join = Map<Link, Join>;

export interface JoinOptions {
  /** The most rows that the selection can be asked of. */
  rows: number;
  /** How many of those can arrive within one row of the statement. */
  perResultRow?: number;
  singlesOnly?: boolean;
  /** The rows come in the order of their ids, so PostgreSQL joins no more of them than it returns. */
  isInIdOrder?: boolean;
  except?: ReadonlySet<Relation>;
}

/**
 * Joins every link whose worst case fits in the limits, by the request's shape alone. A relation is joined once, as
 * Prisma cannot select it twice. What is left out gets a statement of its own.
 */
export function chooseJoin(selection: Selection, limits: Limits, options: JoinOptions): Join {
  const { rows, perResultRow = 1, singlesOnly = false, except } = options;
  const room = { rows: limits.rows - rows, bytes: maxRowBytes(limits) - perResultRow * rowWidth(selection) };

  function choose(
    { links }: Selection,
    parents: number,
    together: number,
    mayCount: boolean,
    taken = new Set<Relation>(),
  ): Join {
    const join: Join = new Map();
    const counted = new Set<Relation>();
    for (const link of links.values()) {
      const { relation, page, selection: inner } = link;
      if (link.kind === 'count' && mayCount && parents <= MOST_PARENTS_OF_JOINED_COUNT && !counted.has(relation)) {
        counted.add(relation);
        join.set(link, new Map());
      }
      if (!inner || taken.has(relation) || (page && (singlesOnly || needsScan(page)))) continue;
      const each = page?.take ?? 1;
      const bytes = together * each * rowWidth(inner);
      if (parents * each > room.rows || bytes > room.bytes) continue;
      room.rows -= parents * each;
      room.bytes -= bytes;
      taken.add(relation);
      join.set(link, choose(inner, parents * each, together * each, mayCount && isInIdOrder(link)));
    }
    return join;
  }
  return choose(selection, rows, perResultRow, options.isInIdOrder ?? false, new Set(except));
}

export function isInIdOrder({ model, page }: Demand): boolean {
  return !page || (page.skip === 0 && page.order[0]?.column === model.id && page.order[0].via.length === 0);
}

export function isTooWide(selection: Selection, rowsTogether: number, limits: Limits): boolean {
  return rowsTogether * rowWidth(selection) > maxRowBytes(limits);
}

function maxRowBytes(limits: Limits): number {
  return limits.responseBytes * ROW_SIZE_IN_RESPONSES;
}

function rowWidth({ columns }: Selection): number {
  return sum([...columns].map(widthOf));
}

/** The one statement that loads the demanded rows with their joined links. */
export function joinedQuery(
  { filter, page }: Pick<Demand, 'filter' | 'page'>,
  selection: Selection,
  join: Join,
): Query {
  const relations = new Map<Relation, Query>();
  const counts = new Map<Relation, Filter>();
  for (const [link, below] of join) {
    if (link.selection) relations.set(link.relation, joinedQuery(link, link.selection, below));
    else counts.set(link.relation, link.filter);
  }
  return {
    model: selection.model,
    columns: selection.columns,
    relations,
    counts,
    ...(page ? pageQuery(page, filter) : { filter }),
  };
}

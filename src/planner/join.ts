import type { Query } from '../access/query';
import type { Limits } from '../base/limits';
import { sum } from '../base/lists';
import type { Relation } from '../datamodel/model';
import { widthOf } from '../datamodel/sizes';
import { needsScan, pageQuery } from './page';
import type { Demand, Link, Selection } from './selection';

/** A joined row arrives as one value, which cannot be stopped half-way. This bounds it, in response limits. */
const ROW_SIZE_IN_RESPONSES = 4;

/** The links that are loaded in the same statement as their parents, and likewise below each. */
export type Join = Map<Link, Join>;

export interface JoinOptions {
  /** The most rows that the selection can be asked of. */
  rows: number;
  /** How many of those can arrive within one row of the statement. */
  perResultRow?: number;
  singlesOnly?: boolean;
  except?: ReadonlySet<Relation>;
}

/**
 * Joins every link whose worst case fits in the limits, by the request's shape alone. A relation is joined once, as
 * Prisma cannot select it twice. What is left out gets a statement of its own.
 */
export function chooseJoin(selection: Selection, limits: Limits, options: JoinOptions): Join {
  const { rows, perResultRow = 1, singlesOnly = false, except } = options;
  const room = { rows: limits.rows - rows, bytes: maxRowBytes(limits) - perResultRow * rowWidth(selection) };

  function choose({ links }: Selection, parents: number, together: number, taken: Set<Relation>): Join {
    const join: Join = new Map();
    for (const link of links.values()) {
      const { relation, page, selection: inner } = link;
      if (!inner || taken.has(relation) || (page && (singlesOnly || needsScan(page)))) continue;
      const each = page?.take ?? 1;
      const bytes = together * each * rowWidth(inner);
      if (parents * each > room.rows || bytes > room.bytes) continue;
      room.rows -= parents * each;
      room.bytes -= bytes;
      taken.add(relation);
      join.set(link, choose(inner, parents * each, together * each, new Set()));
    }
    return join;
  }
  return choose(selection, rows, perResultRow, new Set(except));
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
  for (const [link, below] of join) relations.set(link.relation, joinedQuery(link, link.selection as Selection, below));
  return {
    model: selection.model,
    columns: selection.columns,
    relations,
    ...(page ? pageQuery(page, filter) : { filter }),
  };
}

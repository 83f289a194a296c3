import { parseColumns, parseInteger, parseSkip } from '../client/parse-query';
import { and, type Filter } from '../query/filter';
import { parseTarget, type Target } from '../query/target';
import type { Input } from '../query/input';
import { parseOrder, reversed, type Order } from '../query/order';
import type { Query } from '../rules/guard';
import type { Fields } from '../base/objects';
import type { Column, Model } from '../datamodel/model';
import { decodeCursor } from './cursor';
import { after, type Position } from './keyset';

export const DEFAULT_PAGE_SIZE = 100;

/** One end of the stretch that a page is taken from. */
export interface Bound {
  side: 'after' | 'before';
  position: Position;
  isInclusive: boolean;
}

/** Which of the matching rows a list or a connection asks for. */
export interface Page {
  order: Order;
  /** Whether the caller chose the order. If not, rows that a resolver loaded keep theirs. */
  isOrdered: boolean;
  distinct?: Column[];
  bounds: Bound[];
  /** A list's `cursor`. It becomes a bound once its row has been looked up. */
  cursorRow?: Target;
  /** Whether `skip` and `take` count from the end. */
  fromEnd: boolean;
  skip: number;
  take: number;
}

function ordered(model: Model, { orderBy }: Fields, input: Input): Pick<Page, 'order' | 'isOrdered'> {
  const isOrdered = [orderBy ?? []].flat().some((key) => Object.keys(key).length > 0);
  return { order: parseOrder(model, orderBy, ['orderBy'], input), isOrdered };
}

export function parseListPage(model: Model, args: Fields, input: Input): Page {
  const take = parseInteger(args.take, ['take'], input) ?? DEFAULT_PAGE_SIZE;
  const distinct = parseColumns(model, args.distinct, ['distinct'], input);
  return {
    ...ordered(model, args, input),
    distinct: distinct.length > 0 ? distinct : undefined,
    bounds: [],
    cursorRow: args.cursor === undefined ? undefined : parseTarget(model, args.cursor, ['cursor'], input),
    fromEnd: take < 0,
    skip: parseSkip(args.skip, ['skip'], input) ?? 0,
    take: Math.abs(take),
  };
}

/** It takes one row more than was asked for, to learn whether another page follows. */
export function parseConnectionPage(model: Model, args: Fields, input: Input): Page {
  const { order, isOrdered } = ordered(model, args, input);
  const first = parseSkip(args.first, ['first'], input);
  const last = parseSkip(args.last, ['last'], input);
  if (first !== undefined && last !== undefined) input.refuse(['last'], 'Give first or last, not both.');
  const bounds = (['after', 'before'] as const)
    .filter((side) => args[side] !== undefined)
    .map((side) => ({
      side,
      position: decodeCursor(model, order, args[side] as string, [side], input),
      isInclusive: false,
    }));
  const fromEnd = last !== undefined || (first === undefined && args.before !== undefined && args.after === undefined);
  return { order, isOrdered, bounds, fromEnd, skip: 0, take: (first ?? last ?? DEFAULT_PAGE_SIZE) + 1 };
}

/** Every matching row, in the page's order. */
export function wholeOf({ order, isOrdered }: Page): Page {
  return { order, isOrdered, bounds: [], fromEnd: false, skip: 0, take: Infinity };
}

/** Prisma can neither keep distinct rows nor compare a count in SQL. Such a page is cut from a scan of the keys. */
export function needsScan({ distinct, bounds, order }: Page): boolean {
  return distinct !== undefined || (bounds.length > 0 && order.some(({ count }) => count));
}

/** The order in which the rows within a bound come after it. */
export function awayFrom({ side }: Bound, order: Order): Order {
  return side === 'after' ? order : reversed(order);
}

/** The page in SQL's terms. Counted from the end, its rows arrive in reverse: `inOrder` turns them back. */
export function pageQuery(page: Page, filter: Filter): Pick<Query, 'filter' | 'order' | 'skip' | 'take'> {
  const { order, bounds, fromEnd, skip, take } = page;
  const within = bounds.map((bound) => after(awayFrom(bound, order), bound.position, bound.isInclusive));
  return {
    filter: and(filter, ...within),
    order: fromEnd ? reversed(order) : order,
    skip,
    take: Number.isFinite(take) ? take : undefined,
  };
}

export function inOrder<T>(page: Page | undefined, rows: T[]): T[] {
  return page?.fromEnd ? rows.toReversed() : rows;
}

export function skipAndTake<T>(page: Page, rows: T[]): T[] {
  return inOrder(page, inOrder(page, rows).slice(page.skip, page.skip + page.take));
}

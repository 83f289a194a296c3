import type { Fields } from '../base/objects';
import type { Model, Row } from '../datamodel/model';
import type { Input } from '../query/input';
import { parseCount, parseWholePage, type Page, type Position } from '../query/page';
import type { PositionField } from '../query/query';
import { decodeCursor, encodeCursor, orderStamp } from './cursor';

export const POSITION: PositionField = { kind: 'position', name: '#position' };

interface Connection {
  edges?: { cursor: string; node: Row }[];
  nodes: Row[];
  pageInfo: Record<'hasNextPage' | 'hasPreviousPage', boolean> & Record<'startCursor' | 'endCursor', string | null>;
  totalCount?: unknown;
}

/** It takes one row more than was asked for, to learn whether another page follows. */
export function parseConnectionPage(model: Model, args: Fields, defaultSize: number, input: Input): Page {
  const page = parseWholePage(model, args, [], input);
  const first = parseCount(args.first, ['first'], input);
  const last = parseCount(args.last, ['last'], input);
  if (first !== undefined && last !== undefined) input.refuse(['last'], 'Give first or last, not both.');
  for (const side of ['after', 'before'] as const) {
    if (args[side] === undefined) continue;
    const position = decodeCursor(model, page.order, args[side] as string, [side], input);
    page.bounds.push({ side, position, isInclusive: false });
  }
  page.fromEnd = last !== undefined || (first === undefined && args.before !== undefined && args.after === undefined);
  page.take = (first ?? last ?? defaultSize) + 1;
  return page;
}

/** Returns a function that shapes the page's rows, which include the one extra, as a Relay connection. */
export function connectionMaker(model: Model, page: Page, hasEdges: boolean): (parts: Row) => Connection {
  const { order, fromEnd, take, bounds } = page;
  const stamp = orderStamp(model, order);
  const startsAfter = bounds.some(({ side }) => side === 'after');
  const endsBefore = bounds.some(({ side }) => side === 'before');
  const cursorOf = (row: Row): string => encodeCursor(stamp, row[POSITION.name] as Position);
  return (parts) => {
    const rows = (parts.rows ?? []) as Row[];
    const hasMore = rows.length === take;
    const nodes = !hasMore ? rows : fromEnd ? rows.slice(1) : rows.slice(0, -1);
    const [first, last] = [nodes[0], nodes.at(-1)];
    const pageInfo = {
      hasNextPage: fromEnd ? endsBefore : hasMore,
      hasPreviousPage: fromEnd ? hasMore : startsAfter,
      startCursor: first ? cursorOf(first) : null,
      endCursor: last ? cursorOf(last) : null,
    };
    const edges = hasEdges ? nodes.map((node) => ({ cursor: cursorOf(node), node })) : undefined;
    return { edges, nodes, pageInfo, totalCount: parts.totalCount };
  };
}

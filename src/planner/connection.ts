import type { Model, Row } from '../datamodel/model';
import { encodeCursor, orderStamp } from './cursor';
import { positionOf } from './keyset';
import type { Page } from './page';

export interface Edge {
  cursor: string;
  node: Row;
}

export interface PageInfo {
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  startCursor: string | null;
  endCursor: string | null;
}

export interface Connection {
  edges: Edge[];
  nodes: Row[];
  pageInfo: PageInfo;
  totalCount?: number;
}

/** Returns a function that shapes the page's rows, which include the one extra, as a Relay connection. */
export function connectionMaker(model: Model, page: Page): (rows: Row[], totalCount?: number) => Connection {
  const { order, fromEnd, take, bounds } = page;
  const stamp = orderStamp(model, order);
  const startsAfter = bounds.some(({ side }) => side === 'after');
  const endsBefore = bounds.some(({ side }) => side === 'before');
  return (rows, totalCount) => {
    const hasMore = rows.length === take;
    const nodes = !hasMore ? rows : fromEnd ? rows.slice(1) : rows.slice(0, -1);
    const edges = nodes.map((node) => ({ cursor: encodeCursor(stamp, positionOf(order, node)), node }));
    const pageInfo = {
      hasNextPage: fromEnd ? endsBefore : hasMore,
      hasPreviousPage: fromEnd ? hasMore : startsAfter,
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    };
    return { edges, nodes, pageInfo, totalCount };
  };
}

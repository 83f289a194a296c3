import type { Filter } from '../query/filter';
import type { Order } from '../query/order';
import type { Column, Model, Relation } from '../datamodel/model';
import type { LinkKind } from './annotations';
import { linkKey } from './loaded';
import type { Page } from './page';

/** What a request needs of a model's rows. */
export interface Selection {
  model: Model;
  columns: Set<Column>;
  links: Map<string, Link>;
}

/** What a field asks of a model: some of its rows, their number, or both. */
export interface Demand {
  kind: LinkKind;
  model: Model;
  filter: Filter;
  /** Set on lists and connections. */
  page?: Page;
  /** Absent when only the number is wanted. */
  selection?: Selection;
  isCounted: boolean;
}

/** A demand on the rows related to each parent. */
export interface Link extends Demand {
  key: string;
  relation: Relation;
}

export type RowsLink = Link & { selection: Selection };

export function emptySelection(model: Model, columns: Iterable<Column> = []): Selection {
  return { model, columns: new Set([model.id, ...columns]), links: new Map() };
}

/** Makes the selection load the keys of an order, from which a row's position is read. */
export function selectOrderKeys(selection: Selection, order: Order): Selection {
  for (const { via, column, count } of order) {
    let holder = selection;
    for (const relation of via) {
      const link = plainLink(holder, relation, 'one');
      holder = link.selection ??= emptySelection(relation.target);
    }
    if (column) holder.columns.add(column);
    else plainLink(holder, count, 'count');
  }
  return selection;
}

function plainLink({ links }: Selection, relation: Relation, kind: 'one' | 'count'): Link {
  const key = linkKey(relation, kind, {});
  const link = links.get(key) ?? {
    key,
    relation,
    kind,
    model: relation.target,
    filter: true,
    isCounted: kind === 'count',
  };
  links.set(key, link);
  return link;
}

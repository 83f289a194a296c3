import { getArgumentValues, type FieldNode } from 'graphql';
import { parseFilter } from '../query/parse-filter';
import { Input } from '../query/input';
import type { Policy } from '../rules/policy';
import { TrellisError } from '../base/errors';
import type { Limits } from '../base/limits';
import type { Fields } from '../base/objects';
import type { Model } from '../datamodel/model';
import { annotationsOf, type Annotations, type LinkKind } from './annotations';
import { readArguments } from './arguments';
import { linkKey } from './loaded';
import { parseConnectionPage, parseListPage, type Page } from './page';
import { emptySelection, selectOrderKeys, type Demand, type Link, type Selection } from './selection';
import { nodesAt, subfields, type Document, type Subfield } from './subfields';

/**
 * Reads a field's selection set into the columns and relations that it needs. Every argument below the field is
 * checked here, so a bad one is refused whatever the data, and before anything is written.
 */
export class Plan {
  /** Pages that start at a list `cursor`, whose row must be looked up first. */
  readonly cursorPages: { model: Model; page: Page }[] = [];

  constructor(
    private readonly document: Document,
    private readonly policy: Policy,
    private readonly limits: Limits,
    /** Loads whole rows, for a result that is stored and may be asked other questions later. */
    private readonly isWhole = false,
  ) {}

  /** Adds what the nodes select of a model to the selection. */
  select(selection: Selection, nodes: readonly FieldNode[]): Selection {
    const { model, columns } = selection;
    if (this.isWhole) for (const column of model.columns.values()) columns.add(column);
    for (const subfield of subfields(this.document, model.name, nodes)) {
      const annotations = annotationsOf(subfield.field);
      if (annotations.link) this.link(selection, annotations.link, subfield);
      else for (const column of annotations.columns ?? []) columns.add(column);
    }
    return selection;
  }

  link({ links }: Selection, { relation, kind }: NonNullable<Annotations['link']>, { field, nodes }: Subfield): Link {
    const node = nodes[0] as FieldNode;
    const given = kind === 'one' ? {} : getArgumentValues(field, node, this.document.variableValues);
    const key = linkKey(relation, kind, given);
    let link = links.get(key);
    try {
      link ??= { key, relation, ...this.demand(relation.target, kind, readArguments(field, given, this.limits)) };
    } catch (error) {
      // The error surfaces on the root field. This makes its `locations` point to the field with the bad argument.
      throw error instanceof TrellisError ? Object.assign(error, { nodes }) : error;
    }
    links.set(key, link);
    return this.widen(link, nodes);
  }

  /** Parses the arguments of a list, connection or count. */
  demand(model: Model, kind: LinkKind, args: Fields): Demand {
    const { filter, page } = Input.read(this.policy, (input) => ({
      filter: parseFilter(model, args.where, ['where'], input),
      page: kind === 'list' || kind === 'connection' ? PAGE_PARSERS[kind](model, args, input) : undefined,
    }));
    this.policy.restrict(filter);
    if (page) this.policy.checkOrder(page.order);
    for (const column of page?.distinct ?? []) this.policy.checkColumn(column);
    if (page?.cursorRow) this.cursorPages.push({ model, page });
    return { kind, model, filter, page, isCounted: kind === 'count' };
  }

  /** Adds what the nodes select to a demand. Called again, it merges. */
  widen<D extends Demand>(demand: D, nodes: readonly FieldNode[]): D {
    const { kind, model, page } = demand;
    const rowsSelection = (): Selection => (demand.selection ??= emptySelection(model));
    if (kind === 'one' || kind === 'list') this.select(rowsSelection(), nodes);
    if (kind !== 'connection' || !page) return demand;

    const type = `${model.name}Connection`;
    const parts = subfields(this.document, type, nodes).map(({ field }) => field.name);
    demand.isCounted ||= this.isWhole || parts.includes('totalCount');
    if (this.isWhole || parts.some((name) => name !== 'totalCount')) {
      const rowNodes = [['nodes'], ['edges', 'node']].flatMap((path) => nodesAt(this.document, type, nodes, path));
      selectOrderKeys(this.select(rowsSelection(), rowNodes), page.order);
    }
    return demand;
  }
}

const PAGE_PARSERS = { list: parseListPage, connection: parseConnectionPage };

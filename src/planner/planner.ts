import DataLoader from 'dataloader';
import { responsePathAsArray, type FieldNode, type GraphQLField, type GraphQLResolveInfo } from 'graphql';
import type { Filter } from '../query/filter';
import type { Access } from '../writes/access';
import { notFound } from '../writes/refusals';
import type { Fields } from '../base/objects';
import type { Model, Row } from '../datamodel/model';
import type { Annotations, LinkKind } from './annotations';
import { positionOf } from './keyset';
import { getLoaded, linkKey } from './loaded';
import { Loader } from './loader';
import { Plan } from './plan';
import { emptySelection, selectOrderKeys, type Selection } from './selection';
import { shaper } from './shape';

type LinkField = NonNullable<Annotations['link']>;

/** A selection whose arguments have been checked, ready to be loaded. */
export interface PlannedRows {
  /** The one row that matches. */
  find(filter: Filter): Promise<Row | null>;
  /** Completes rows that may have little more than an id. A row that is gone or hidden comes back null. */
  extend(rows: Row[]): Promise<(Row | null)[]>;
}

/** Turns the selection sets of one request into as few statements as their shape allows. */
export class Planner {
  private readonly loader: Loader;
  private readonly keys = new Map<FieldNode, string>();
  private readonly batches = new Map<string, DataLoader<Row, unknown>>();

  constructor(private readonly access: Access) {
    this.loader = new Loader(access);
  }

  /** The value of a root list, connection or count. */
  load(
    model: Model,
    kind: LinkKind,
    args: Fields,
    info: GraphQLResolveInfo,
    nodes = info.fieldNodes,
  ): Promise<unknown> {
    const plan = this.plan(info);
    const demand = plan.widen(plan.demand(model, kind, args), nodes);
    const { selection, filter, isCounted } = demand;
    return this.run(plan, async () => {
      const rows = selection ? await this.loader.rows({ ...demand, selection }) : [];
      return shaper(demand)(rows, isCounted ? await this.access.reader.count(model, filter) : undefined);
    });
  }

  /** Plans a field that returns particular rows of the model. */
  rowsOf(model: Model, info: GraphQLResolveInfo, { nodes = info.fieldNodes, isWhole = false } = {}): PlannedRows {
    const plan = this.plan(info, isWhole);
    const selection = plan.select(emptySelection(model), nodes);
    return {
      find: (filter) => this.run(plan, () => this.findOne(selection, filter)),
      extend: (rows) =>
        this.run(plan, async () => (await this.loader.extend(selection, rows)).map((row) => row ?? null)),
    };
  }

  /** The value of a relation field. It is there already, unless the parent came from a hand-written resolver. */
  resolve(link: LinkField, parent: Row, args: Fields, info: GraphQLResolveInfo): unknown {
    const value = getLoaded(parent, this.keyOf(link, args, info));
    return value === undefined ? this.batchFor(link, info).load(parent) : value;
  }

  private keyOf({ relation, kind }: LinkField, args: Fields, { fieldNodes }: GraphQLResolveInfo): string {
    const node = fieldNodes[0] as FieldNode;
    let key = this.keys.get(node);
    if (key === undefined) this.keys.set(node, (key = linkKey(relation, kind, args)));
    return key;
  }

  /** Gathers the parents at one place in the response, and plans everything below them together. */
  private batchFor(linkField: LinkField, info: GraphQLResolveInfo): DataLoader<Row, unknown> {
    const { parentType, fieldName, fieldNodes, path } = info;
    const place = [parentType.name, ...responsePathAsArray(path).filter((key) => typeof key === 'string')].join('.');
    const load = async (parents: readonly Row[]): Promise<unknown[]> => {
      const plan = this.plan(info);
      const selection = emptySelection(linkField.relation.model);
      const field = parentType.getFields()[fieldName] as GraphQLField<unknown, unknown>;
      const { key } = plan.link(selection, linkField, { field, nodes: fieldNodes });
      const rows = await this.run(plan, () => this.loader.extend(selection, [...parents]));
      return rows.map((row) => getLoaded(row as Row, key));
    };
    let batch = this.batches.get(place);
    if (!batch) this.batches.set(place, (batch = new DataLoader(load, { cache: false })));
    return batch;
  }

  private plan(info: GraphQLResolveInfo, isWhole = false): Plan {
    return new Plan(info, this.access.policy, this.access.budget.limits, isWhole);
  }

  private async run<T>(plan: Plan, load: () => Promise<T>): Promise<T> {
    for (const cursor of plan.cursorPages.splice(0)) await this.placeCursor(cursor);
    return load();
  }

  /** Prisma's own cursor reads every child of a relation, and does not apply the rules to the cursor's row. */
  private async placeCursor({ model, page }: Plan['cursorPages'][number]): Promise<void> {
    const { order, cursorRow, fromEnd } = page;
    const row = await this.findOne(selectOrderKeys(emptySelection(model), order), cursorRow?.filter ?? false);
    if (!row) throw notFound(model, ['cursor']);
    page.bounds.push({ side: fromEnd ? 'before' : 'after', position: positionOf(order, row), isInclusive: true });
  }

  private async findOne(selection: Selection, filter: Filter): Promise<Row | null> {
    const [row] = await this.loader.rows({ kind: 'one', model: selection.model, filter, selection, isCounted: false });
    return row ?? null;
  }
}

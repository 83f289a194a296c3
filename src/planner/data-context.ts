import type { GraphQLResolveInfo } from 'graphql';
import { createDb, type Db } from '../client/db';
import type { Access } from '../writes/access';
import type { Viewer } from '../datamodel/definition';
import type { Catalog } from '../datamodel/model';
import { createPlannedDb, type PlannedDb } from './planned-db';
import { Planner } from './planner';
import { nodesAt } from './subfields';

/** The part of a resolver's context that reaches the database. Everything on it applies the viewer's rules. */
export class DataContext {
  planner: Planner;
  private client: Db | undefined;

  constructor(
    readonly catalog: Catalog,
    public access: Access,
  ) {
    this.planner = new Planner(access);
  }

  get viewer(): Viewer | null {
    return this.access.policy.viewer;
  }

  /** The viewer, or UNAUTHENTICATED. */
  requireViewer(): Viewer {
    return this.access.policy.writer();
  }

  get db(): Db {
    return (this.client ??= createDb(this.catalog, this.access));
  }

  /**
   * Reads what the field's caller selected. For rows inside a payload, give its type and the field that holds them:
   * `ctx.planned(info, ['AuthPayload', 'user'])`.
   */
  planned(info: GraphQLResolveInfo, inside?: [type: string, ...path: string[]]): PlannedDb {
    const nodes = inside ? nodesAt(info, inside[0], info.fieldNodes, inside.slice(1)) : info.fieldNodes;
    return createPlannedDb(this.catalog, this.planner, this.viewer, info, nodes);
  }

  /** The same context on another store, such as a transaction. */
  using(access: Access): this {
    const blank = Object.create(Object.getPrototypeOf(this) as object) as this;
    return Object.assign(blank, this).moveTo(access);
  }

  protected moveTo(access: Access): this {
    this.access = access;
    this.planner = new Planner(access);
    this.client = undefined;
    return this;
  }
}

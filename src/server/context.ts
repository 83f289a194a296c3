import { Policy } from '../rules/policy';
import { openAccess, type Access } from '../writes/access';
import { Budget } from '../base/budget';
import type { Catalog } from '../datamodel/model';
import type { Database } from '../db/database';
import { Accounts, type Caller } from '../accounts/accounts';
import type { AttemptLimiter } from '../accounts/attempts';
import type { Authenticate } from '../accounts/sessions';
import type { EventHub } from '../planner/event-hub';
import { DataContext } from '../planner/data-context';
import type { Settings } from '../settings/settings';

/** What the requests of one Api share. */
export interface Services {
  catalog: Catalog;
  database: Database;
  settings: Settings;
  authenticate: Authenticate;
  attempts: AttemptLimiter;
  events: EventHub;
}

/** A resolver's `ctx`. The unguarded client stays in closures, out of its reach. */
export class Context extends DataContext {
  private constructor(
    catalog: Catalog,
    access: Access,
    readonly accounts: Accounts,
    readonly events: EventHub,
    private readonly reopen: (token?: string, budget?: Budget) => Promise<Access>,
  ) {
    super(catalog, access);
  }

  static async open(services: Services, caller: Caller): Promise<Context> {
    const { catalog, database, settings, authenticate, attempts, events } = services;
    const { prisma } = database;
    const open = async (token = caller.token, budget = new Budget(settings.limits)): Promise<Access> => {
      const viewer = token === undefined ? null : await authenticate(token);
      return openAccess(prisma, new Policy(viewer), budget);
    };
    const accounts = new Accounts(prisma, attempts, caller, settings.sessionDays);
    return new Context(catalog, await open(), accounts, events, open);
  }

  /** The same request with the rights of a token that it has just been given. */
  async withToken(token: string): Promise<this> {
    return this.using(await this.reopen(token, this.access.budget));
  }

  /** A subscription outlives its request. Each event starts over with the viewer's present rights and a new budget. */
  async renew(): Promise<void> {
    this.moveTo(await this.reopen());
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import type { QueryResult, QueryResultRow } from 'pg';
import type { Budget } from '../base/budget';
import type { OpenDatabase } from '../db/database';
import type { Runner, Statement } from '../db/runner';
import type { UnguardedClient } from '../query/tables';
import type { Policy } from '../rules/policy';
import { Reader } from '../rules/reader';
import { sendEvents, type RowEvent } from './events';
import { claimKey, type Claim, type IdempotencyKey } from './idempotency';
import { PendingWrites } from './pending';
import { isWorthRetrying } from './refusals';
import { Writer } from './writer';

const MAX_ATTEMPTS = 8;
const BACKOFF_MS = 10;

/** The database as one viewer may use it, for one request. Every statement on a model passes through here. */
export interface Access {
  readonly policy: Policy;
  readonly budget: Budget;
  readonly reader: Reader;
  /** The same access, in the same transaction if there is one, under another policy. */
  under(policy: Policy): Access;
  /** Runs the work all or nothing. It may run more than once, so it must have no effects outside the database. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** Runs writes in the open transaction, or in one of their own. */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
}

/** What the accesses of one request share. */
export interface AccessBase {
  database: OpenDatabase;
  budget: Budget;
  /** Runs before each transaction of a caller who is not signed in, and may refuse it. */
  admitAnonymous(): Promise<void>;
}

function clientOn({ lendPrisma }: OpenDatabase, runner: Runner): UnguardedClient {
  return { query: (statement) => runner.query(statement), withPrisma: (work) => lendPrisma(runner, work) };
}

export function openAccess(base: AccessBase, policy: Policy): Access {
  const { database, budget } = base;

  async function transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    if (!policy.viewer && !policy.seesAllModels) await base.admitAnonymous();
    for (let attempt = 1; ; attempt += 1) {
      const refund = budget.checkpoint();
      try {
        return await database.transaction(async (runner) => {
          const events: RowEvent[] = [];
          const result = await new Transaction(clientOn(database, runner), policy, budget, events).run(work);
          await sendEvents(runner, events);
          return result;
        });
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !isWorthRetrying(error)) throw error;
        refund();
        await sleep(Math.random() * BACKOFF_MS * attempt);
      }
    }
  }
  const client: UnguardedClient = {
    query: (statement) => database.pool.query(statement),
    withPrisma: (work) => work(database.prisma),
  };
  const reader = new Reader(client, policy, budget);
  return { policy, budget, reader, under: (other) => openAccess(base, other), transaction, write: transaction };
}

export class Transaction implements Access {
  readonly reader: Reader;
  readonly writer: Writer;
  readonly #client: UnguardedClient;
  readonly #events: RowEvent[];

  constructor(
    client: UnguardedClient,
    readonly policy: Policy,
    readonly budget: Budget,
    events: RowEvent[],
    readonly writes = new PendingWrites(),
  ) {
    this.#client = client;
    this.#events = events;
    this.reader = new Reader(client, policy, budget);
    this.writer = new Writer({ client, policy, reader: this.reader, limits: budget.limits, events }, budget, writes);
  }

  under(policy: Policy): Transaction {
    return new Transaction(this.#client, policy, this.budget, this.#events, this.writes);
  }

  async run<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    try {
      const result = await work(this);
      await this.writes.succeeded();
      return result;
    } finally {
      await this.writes.ended();
    }
  }

  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return work(this);
  }

  /** A savepoint: if the work fails, it alone is undone. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.writes.alone(() => this.savepoint(work));
  }

  /** Takes an idempotency key for this transaction, or finds the outcome that it already has. */
  claim(key: IdempotencyKey): Promise<Claim> {
    return claimKey(this.#client, this.policy.viewer, key);
  }

  /** For a statement on Trellis's own tables. */
  query<Result extends QueryResultRow>(statement: Statement): Promise<QueryResult<Result>> {
    return this.writes.start(() => this.#client.query<Result>(statement));
  }

  private async savepoint<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const events: RowEvent[] = [];
    await this.#client.query({ text: 'SAVEPOINT nested' });
    try {
      const result = await new Transaction(this.#client, this.policy, this.budget, events).run(work);
      for (const event of events) this.#events.push(event);
      return result;
    } catch (error) {
      await this.#client.query({ text: 'ROLLBACK TO SAVEPOINT nested' });
      throw error;
    } finally {
      await this.#client.query({ text: 'RELEASE SAVEPOINT nested' });
    }
  }
}

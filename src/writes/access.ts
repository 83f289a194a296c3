import { setTimeout as sleep } from 'node:timers/promises';
import type { PrismaClient } from '../../generated/prisma/client';
import type { Budget } from '../base/budget';
import { sendEvents, type RowEvent } from './events';
import { claimOutcome, type Claim, type OutcomeKey } from './idempotency';
import type { Policy } from '../rules/policy';
import { Reader } from '../rules/reader';
import type { UnguardedClient } from '../query/tables';
import { PendingWrites } from './pending';
import { isWorthRetrying } from './refusals';
import { Writer } from './writer';

const MAX_ATTEMPTS = 8;
const BACKOFF_MS = 10;

/** The database as one viewer may use it, for one request. Every Prisma call on a model passes through here. */
export interface Access {
  readonly policy: Policy;
  readonly budget: Budget;
  readonly reader: Reader;
  /** Runs the work all or nothing. It may run more than once, so it must have no effects outside the database. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** Runs writes in the open transaction, or in one of their own. */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
}

export function openAccess(prisma: PrismaClient, policy: Policy, budget: Budget): Access {
  async function transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt += 1) {
      const refund = budget.checkpoint();
      try {
        return await prisma.$transaction(async (client) => {
          const events: RowEvent[] = [];
          const result = await new Transaction(client, policy, budget, events).run(work);
          await sendEvents(client, events);
          return result;
        });
      } catch (error) {
        if (attempt === MAX_ATTEMPTS || !isWorthRetrying(error)) throw error;
        refund();
        await sleep(Math.random() * BACKOFF_MS * attempt);
      }
    }
  }
  return { policy, budget, reader: new Reader(prisma, policy, budget), transaction, write: transaction };
}

export class Transaction implements Access {
  readonly reader: Reader;
  readonly writer: Writer;
  readonly writes = new PendingWrites();
  readonly #client: UnguardedClient;
  readonly #events: RowEvent[];

  constructor(
    client: UnguardedClient,
    readonly policy: Policy,
    readonly budget: Budget,
    events: RowEvent[],
  ) {
    this.#client = client;
    this.#events = events;
    this.reader = new Reader(client, policy, budget);
    this.writer = new Writer(
      { client, policy, reader: this.reader, limits: budget.limits, events },
      budget,
      this.writes,
    );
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
  claim(key: OutcomeKey): Promise<Claim> {
    return claimOutcome(this.#client, this.policy.writer().id, key);
  }

  private async savepoint<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const events: RowEvent[] = [];
    await this.#client.$executeRaw`SAVEPOINT nested`;
    try {
      const result = await new Transaction(this.#client, this.policy, this.budget, events).run(work);
      for (const event of events) this.#events.push(event);
      return result;
    } catch (error) {
      await this.#client.$executeRaw`ROLLBACK TO SAVEPOINT nested`;
      throw error;
    } finally {
      await this.#client.$executeRaw`RELEASE SAVEPOINT nested`;
    }
  }
}

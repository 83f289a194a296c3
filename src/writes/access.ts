import { setTimeout as sleep } from 'node:timers/promises';
import type { QueryResult, QueryResultRow } from 'pg';
import type { Budget } from '../base/budget';
import type { OpenDatabase } from '../db/database';
import type { Statement } from '../db/runner';
import type { Policy } from '../rules/policy';
import { Reader } from '../rules/reader';
import { sendEvents } from './events';
import { claimKey, type Claim, type IdempotencyKey } from './idempotency';
import { PendingWrites } from './pending';
import { isWorthRetrying } from './refusals';
import type { WriteScope } from './scope';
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
  /** For a statement on Trellis's own tables, in the open transaction if there is one. `onCommit` hears when it stands. */
  query<Result extends QueryResultRow>(statement: Statement, onCommit?: () => void): Promise<QueryResult<Result>>;
}

/** What the accesses of one request share. */
export interface AccessBase {
  database: OpenDatabase;
  budget: Budget;
  /** Runs before each transaction of a caller who is not signed in, and may refuse it. */
  admitAnonymous(): Promise<void>;
  /** The request's `ctx` on a transaction, under the viewer's own rules. */
  contextOn(transaction: Transaction): object;
}

export function openAccess(base: AccessBase, policy: Policy): Access {
  const { database, budget } = base;

  const withContext: WriteScope['withContext'] = (scope, hook) =>
    new Transaction(scope).run((transaction) => Promise.resolve(hook(base.contextOn(transaction))));

  async function transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    if (!policy.viewer && !policy.seesAllModels) await base.admitAnonymous();
    let wantsCare = false;
    const startOver = (): Error => {
      wantsCare = true;
      return new Error(
        'A write was refused. Its transaction will be run again, to find out which input was the cause.',
      );
    };
    for (let attempt = 1; ; attempt += 1) {
      const refund = budget.checkpoint();
      const isCareful: boolean = wantsCare;
      try {
        const afterCommit = new Set<() => void>();
        const committed = await database.transaction(async (runner) => {
          const scope: WriteScope = {
            ...{ runner, lendPrisma: database.lendPrisma, policy, budget, isCareful, startOver },
            ...{ events: [], afterWrites: [], hookDepth: 0, withContext, afterCommit },
          };
          const result = await new Transaction(scope).run(work);
          if (scope.events.length > 0) await sendEvents(runner, scope.events);
          return result;
        });
        for (const tell of afterCommit) tell();
        return committed;
      } catch (error) {
        // A resolver may have caught the error from `startOver`, and thrown another.
        const startsOver = wantsCare !== isCareful;
        if (!startsOver && (attempt >= MAX_ATTEMPTS || !isWorthRetrying(error))) throw error;
        refund();
        if (!startsOver) await sleep(Math.random() * BACKOFF_MS * attempt);
      }
    }
  }
  const query: Access['query'] = (statement, onCommit) => database.pool.query(statement).finally(onCommit) as never;
  const reader = new Reader(database.pool, policy, budget);
  return { policy, budget, reader, under: (other) => openAccess(base, other), transaction, write: transaction, query };
}

export class Transaction implements Access {
  readonly policy: Policy;
  readonly budget: Budget;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly #scope: WriteScope;

  constructor(
    scope: WriteScope,
    readonly writes = new PendingWrites(),
  ) {
    this.#scope = scope;
    this.policy = scope.policy;
    this.budget = scope.budget;
    this.reader = new Reader(scope.runner, scope.policy, scope.budget);
    this.writer = new Writer(scope, writes);
  }

  under(policy: Policy): Transaction {
    return new Transaction({ ...this.#scope, policy }, this.writes);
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
    return claimKey(this.#scope.runner, this.policy.viewer, key);
  }

  query<Result extends QueryResultRow>(statement: Statement, onCommit?: () => void): Promise<QueryResult<Result>> {
    if (onCommit) this.#scope.afterCommit.add(onCommit);
    return this.writes.start(() => this.#scope.runner.query<Result>(statement));
  }

  private async savepoint<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { runner, events, budget } = this.#scope;
    // Whoever opens a savepoint wants to hear why its work failed, without everything starting over.
    const inner: WriteScope = { ...this.#scope, events: [], isCareful: true };
    const refund = budget.checkpoint();
    await runner.query({ text: 'SAVEPOINT nested' });
    try {
      const result = await new Transaction(inner).run(work);
      for (const event of inner.events) events.push(event);
      return result;
    } catch (error) {
      await runner.query({ text: 'ROLLBACK TO SAVEPOINT nested' });
      refund();
      throw error;
    } finally {
      await runner.query({ text: 'RELEASE SAVEPOINT nested' });
    }
  }
}

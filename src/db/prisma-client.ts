import { PrismaPg } from '@prisma/adapter-pg';
import { Pool, type PoolClient } from 'pg';
import type { Settings } from '../settings/settings';
import type { Runner, Statement } from './runner';
import { LONGEST_TIMER_MS, transactionMs } from './transaction';

/** What the engine needs of a project's Prisma client, whose models it knows by metadata only. */
export interface AnyPrismaClient {
  $transaction<Result>(work: (client: object) => Promise<Result>): Promise<Result>;
  $disconnect(): Promise<void>;
}

export type PrismaClientClass = new (options: object) => AnyPrismaClient;

function create(Client: PrismaClientClass, pool: Pool, schema: string, transactionOptions: object): AnyPrismaClient {
  // The longer error formats read the source file of the call to quote it.
  return new Client({ adapter: new PrismaPg(pool, { schema }), errorFormat: 'minimal', transactionOptions });
}

/** The client that a project gets as `database.prisma`. */
export function createPrismaClient(
  Client: PrismaClientClass,
  pool: Pool,
  schema: string,
  { limits, poolWaitMs }: Settings,
): AnyPrismaClient {
  // Longer than the pool's own wait, so that Prisma does not walk away from a connection it is about to get.
  return create(Client, pool, schema, { maxWait: poolWaitMs * 2, timeout: transactionMs(limits) });
}

/** Runs Prisma calls on a runner, such as a transaction that is open already. */
export type PrismaLender = <Result>(runner: Runner, work: (client: object) => Promise<Result>) => Promise<Result>;

const TRANSACTION_CONTROL = new Set(['BEGIN', 'COMMIT', 'ROLLBACK']);

function asPoolClient(runner: Runner): PoolClient {
  const ignore = (): void => undefined;
  const query = (statement: Statement): unknown =>
    TRANSACTION_CONTROL.has(statement.text) ? { rowCount: 0 } : runner.query(statement);
  return { query, release: ignore, on: ignore, removeListener: ignore } as unknown as PoolClient;
}

/**
 * Trellis opens its transactions itself, and Prisma cannot join one. So Prisma gets a pool whose next connection is the
 * caller's runner, with BEGIN and COMMIT left out. Callers take turns until Prisma has picked their runner up.
 */
export function createPrismaLender(Client: PrismaClientClass, schema: string): PrismaLender {
  let client: AnyPrismaClient | undefined;
  let next: Runner;
  let lastHandover = Promise.resolve();
  const pool = Object.assign(new Pool(), { connect: () => Promise.resolve(asPoolClient(next)) });

  return async (runner, work) => {
    const previous = lastHandover;
    let handOver!: () => void;
    lastHandover = new Promise((resolve) => (handOver = resolve));
    await previous;
    try {
      next = runner;
      client ??= create(Client, pool, schema, { maxWait: LONGEST_TIMER_MS, timeout: LONGEST_TIMER_MS });
      return await client.$transaction((lent) => (handOver(), work(lent)));
    } finally {
      handOver();
    }
  };
}

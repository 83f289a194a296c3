import { DatabaseError, type Pool } from 'pg';
import type { Limits } from '../base/limits';
import type { Runner } from './runner';
import { sqlError, SqlState } from './sql-state';

/** A mutation is several statements, so its transaction gets the time of several. */
const STATEMENTS_PER_TRANSACTION = 3;
export const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function transactionMs({ statementMs }: Limits): number {
  return Math.min(statementMs * STATEMENTS_PER_TRANSACTION, LONGEST_TIMER_MS);
}

export interface TransactionOptions {
  /** What follows BEGIN, such as an isolation level. */
  mode?: string;
  isBackground?: boolean;
}

/** A trigger may refuse a row with any code. Unless that asks for a retry or names a conflict, all mean the same. */
function markRaised(error: unknown): never {
  const isRaised = error instanceof DatabaseError && /^exec_stmt_(raise|assert)$/.test(error.routine ?? '');
  if (isRaised && !/^(40|23505)/.test(error.code ?? '')) error.code = SqlState.raised;
  throw error;
}

/** Runs the work all or nothing, on one connection of the pool and within the time limit. */
export async function runTransaction<Result>(
  pool: Pool,
  limits: Limits,
  work: (runner: Runner) => Promise<Result>,
  { mode, isBackground }: TransactionOptions = {},
): Promise<Result> {
  const client = await pool.connect();
  const connection: Runner = { query: (statement) => client.query(statement).catch(markRaised) as never };
  let isOpen = true;
  let timer: NodeJS.Timeout | undefined;
  // Work that outlives its transaction must not reach a connection that another request has by then.
  const runner: Runner = {
    query: (statement) =>
      isOpen
        ? connection.query(isBackground ? { ...statement, isBackground } : statement)
        : Promise.reject(new Error('The transaction has ended. Await every call on its db before returning.')),
  };
  try {
    await runner.query({ text: mode ? `BEGIN ${mode}` : 'BEGIN', isHeldBack: true });
    const result = await new Promise<Result>((resolve, reject) => {
      const expire = (): void => reject(sqlError(SqlState.transactionTooLong, 'The transaction took too long.'));
      timer = setTimeout(expire, transactionMs(limits));
      work(runner).then(resolve, reject);
    });
    isOpen = false;
    const { command } = await connection.query({ text: 'COMMIT', isBackground });
    // PostgreSQL answers COMMIT with ROLLBACK when a statement failed earlier, and the work hid the error.
    if (command !== 'COMMIT') throw new Error('A statement failed and its error was caught, so nothing was written.');
    return result;
  } catch (error) {
    const needsRollback = isOpen;
    isOpen = false;
    // If this fails too, the connection is gone and the server has rolled back.
    if (needsRollback) await connection.query({ text: 'ROLLBACK', isBackground }).catch(() => {});
    throw error;
  } finally {
    clearTimeout(timer);
    client.release();
  }
}

import { PrismaPg } from '@prisma/adapter-pg';
import type { Pool } from 'pg';
import { PrismaClient } from '../../generated/prisma/client';
import type { Limits } from '../base/limits';
import type { Settings } from '../settings/settings';
import { keepPlansOfSmallBatches } from './batch-plans';

/** A mutation is several statements, so its transaction gets the time of several. */
const STATEMENTS_PER_TRANSACTION = 3;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function transactionMs({ statementMs }: Limits): number {
  return Math.min(statementMs * STATEMENTS_PER_TRANSACTION, LONGEST_TIMER_MS);
}

export function createPrismaClient(pool: Pool, { limits, poolWaitMs }: Settings): PrismaClient {
  keepPlansOfSmallBatches();
  return new PrismaClient({
    adapter: new PrismaPg(pool),
    // The longer formats read the source file of the call to quote it.
    errorFormat: 'minimal',
    transactionOptions: {
      // Longer than the pool's own wait, so that Prisma does not walk away from a connection it is about to get.
      maxWait: poolWaitMs * 2,
      timeout: transactionMs(limits),
    },
  });
}

import { errorAt } from '../base/errors';
import type { UnguardedClient } from '../query/tables';

const KEY_LIFETIME_MS = 24 * 60 * 60 * 1000;

export interface OutcomeKey {
  key: string;
  /** Tells a repeat from another use of the same key. */
  requestHash: string;
}

export type Claim = { isRepeat: true; result: string } | { isRepeat: false; record(result: string): Promise<unknown> };

/**
 * The insert waits for any transaction that holds the same key. If that one commits, its outcome is found; if it
 * rolls back, the key is free.
 */
export async function claimOutcome(client: UnguardedClient, userId: string, outcome: OutcomeKey): Promise<Claim> {
  const { key, requestHash } = outcome;
  const now = new Date();
  const expiresAt = new Date(now.getTime() + KEY_LIFETIME_MS);
  const claimed = await client.$executeRaw`
    INSERT INTO "Outcome" ("userId", "key", "requestHash", "expiresAt")
    VALUES (${userId}, ${key}, ${requestHash}, ${expiresAt})
    ON CONFLICT ("userId", "key") DO UPDATE
    SET "requestHash" = excluded."requestHash", "expiresAt" = excluded."expiresAt", "result" = NULL
    WHERE "Outcome"."expiresAt" <= ${now}`;
  if (claimed) {
    return {
      isRepeat: false,
      record: (result) => client.outcome.updateMany({ where: { userId, key }, data: { result } }),
    };
  }
  const first = await client.outcome.findUnique({ where: { userId_key: { userId, key } } });
  if (first?.requestHash === requestHash && first.result !== null) return { isRepeat: true, result: first.result };
  throw errorAt('CONFLICT', ['idempotencyKey'], 'This key was used with other input. Use a new key for a new write.');
}

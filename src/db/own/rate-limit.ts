import { createHash } from 'node:crypto';
import ipaddr from 'ipaddr.js';
import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import { TrellisError } from '../../base/errors';
import type { Runner, Statement } from '../runner';

/** Counts attempts in the database, so that all instances share one allowance. */
export class RateLimit {
  readonly #limiter: RateLimiterPostgres;

  /** Limits with different prefixes are counted apart. */
  constructor(pool: Runner, perMinute: number, keyPrefix: string = '') {
    // The library names its statements, which a pooler cannot keep.
    const query = ({ text, values }: Statement): Promise<object> => pool.query({ text, values });
    this.#limiter = new RateLimiterPostgres({
      storeClient: { query },
      storeType: 'client',
      schemaName: 'trellis',
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
      keyPrefix,
      points: perMinute,
      duration: 60,
    });
  }

  fromAddress(address: string): Promise<void> {
    return this.consume(keyFor('address', networkOf(address)));
  }

  /** Counts failures against an account. Each try is charged first, so that guesses sent at once cannot outrun it. */
  async onAccount(account: string, isCorrect: () => Promise<boolean>): Promise<boolean> {
    const key = keyFor('account', account);
    await this.consume(key);
    if (!(await isCorrect())) return false;
    await this.#limiter.reward(key);
    return true;
  }

  private async consume(key: string): Promise<void> {
    try {
      await this.#limiter.consume(key);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const retryAfterSeconds = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      throw new TrellisError('RATE_LIMITED', `Too many attempts. Try again in ${retryAfterSeconds} s.`, {
        retryAfterSeconds,
      });
    }
  }
}

function keyFor(kind: string, subject: string): string {
  return `${kind}:${createHash('sha256').update(subject).digest('base64url')}`;
}

/** One IPv6 customer has a whole /64 to pick addresses from. */
function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address;
  const bytes = ipaddr.process(address).toByteArray();
  return bytes.slice(0, 8).join('.');
}

import { sql, type Runner } from '../db/runner';

export async function findPassword(runner: Runner, userId: string): Promise<string | undefined> {
  const found = await runner.query<{ hash: string }>(
    sql`SELECT hash FROM trellis.account_passwords WHERE user_id = ${userId}`,
  );
  return found.rows[0]?.hash;
}

/** Hashing takes a while. This makes sure that the password did not change meanwhile, and keeps it so until commit. */
export async function lockPassword(runner: Runner, userId: string, hash: string = ''): Promise<boolean> {
  const { rowCount } = await runner.query(sql`
    SELECT FROM trellis.account_passwords WHERE user_id = ${userId} AND hash = ${hash} FOR UPDATE`);
  return rowCount === 1;
}

/** What a deleted user left behind is swept only now and then. A new user with the same id must not inherit it. */
export async function forgetCredentials(runner: Runner, userIds: string[]): Promise<void> {
  await runner.query(sql`
    WITH tokens AS (DELETE FROM trellis.account_tokens WHERE user_id = ANY (${userIds})),
      resets AS (DELETE FROM trellis.account_resets WHERE user_id = ANY (${userIds}))
    DELETE FROM trellis.account_passwords WHERE user_id = ANY (${userIds})`);
}

/** Stores a new hash, and ends the user's resets and sign-ins, except perhaps the one that asked. */
export async function replacePassword(runner: Runner, userId: string, hash: string, keptTokenHash = ''): Promise<void> {
  await runner.query(sql`
    INSERT INTO trellis.account_passwords (user_id, hash) VALUES (${userId}, ${hash})
    ON CONFLICT (user_id) DO UPDATE SET hash = excluded.hash`);
  await runner.query(
    sql`WITH resets AS (DELETE FROM trellis.account_resets WHERE user_id = ${userId})
    DELETE FROM trellis.account_tokens WHERE user_id = ${userId} AND token_hash <> ${keptTokenHash}`,
  );
}

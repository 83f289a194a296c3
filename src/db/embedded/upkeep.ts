import type { PGlite } from '@electric-sql/pglite';

const INTERVAL_MS = 30_000;

/** Autovacuum's rule of thumb: a tenth of the table has changed. */
const CHANGED_TABLES = `
  SELECT stats.relid::regclass::text AS name
  FROM pg_stat_user_tables stats JOIN pg_class ON pg_class.oid = stats.relid
  WHERE stats.n_mod_since_analyze > 50 + pg_class.reltuples / 10`;

/**
 * PGlite has no background processes. Left alone, its log grows until it is closed, dead rows stay, and the planner
 * has no statistics. The function returned does their work when it is due; call it between statements.
 */
export function createUpkeep(postgres: PGlite): () => Promise<void> {
  let due = Date.now() + INTERVAL_MS;
  return async () => {
    if (Date.now() < due || !postgres.ready || postgres.isInTransaction()) return;
    const { rows } = await postgres.query<{ name: string }>(CHANGED_TABLES);
    for (const { name } of rows) await postgres.exec(`VACUUM (ANALYZE) ${name}`);
    await postgres.exec('CHECKPOINT');
    due = Date.now() + INTERVAL_MS;
  };
}

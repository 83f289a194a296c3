import type { ClientBase } from 'pg';
import type { Report } from '../target';
import { LAYOUT_STEPS } from './layout';

async function layoutVersion(client: ClientBase): Promise<number> {
  const table = await client.query(
    `SELECT FROM pg_tables WHERE schemaname = 'trellis' AND tablename = 'layout_version'`,
  );
  if (table.rowCount === 0) return 0;
  const { rows } = await client.query<{ version: number }>('SELECT version FROM trellis.layout_version');
  return rows[0]?.version ?? 0;
}

/** A later layout will do, so that an older Trellis keeps running through a rolling release. */
export async function hasOwnTables(client: ClientBase): Promise<boolean> {
  return (await layoutVersion(client)) >= LAYOUT_STEPS.length;
}

/** Makes or updates Trellis's own tables. Call it in a transaction that holds the migration lock. */
export async function deployOwnTables(client: ClientBase, report: Report): Promise<void> {
  const steps = LAYOUT_STEPS.slice(await layoutVersion(client));
  if (steps.length === 0) return;
  report('Preparing the tables of Trellis itself, in the schema "trellis"');
  // IF NOT EXISTS would need the right to create schemas even when an admin has made this one beforehand.
  const schema = await client.query(`SELECT FROM pg_namespace WHERE nspname = 'trellis'`);
  if (schema.rowCount === 0) await client.query('CREATE SCHEMA trellis');
  for (const step of steps) await client.query(step);
  await client.query('UPDATE trellis.layout_version SET version = $1', [LAYOUT_STEPS.length]);
}

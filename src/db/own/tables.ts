import type { ClientBase } from 'pg';
import type { MaintenanceClient } from '../maintenance';
import { HISTORY_TABLE, OWN_SCHEMA } from '../schemas';
import type { Report } from '../target';
import { LAYOUT_STEPS } from './layout';

/** 0 if Trellis has no tables in the database. */
export async function layoutVersion(client: ClientBase): Promise<number> {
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

/** Trellis's tables are there once in a database, however many projects have a schema in it. */
async function warnIfShared(client: MaintenanceClient, warn: Report): Promise<void> {
  const { rows } = await client.query<{ schemaname: string }>('SELECT schemaname FROM pg_tables WHERE tablename = $1', [
    HISTORY_TABLE,
  ]);
  const other = rows.find(({ schemaname }) => schemaname !== client.schema)?.schemaname;
  if (other === undefined) return;
  warn(
    `Warning: the schema "${other}" holds another Prisma project. If Trellis serves that too, the two share passwords, ` +
      'tokens, jobs and events. Give each a database of its own.',
  );
}

/** Makes or updates Trellis's own tables. Call it in a transaction that holds the migration lock. */
export async function deployOwnTables(
  client: MaintenanceClient,
  report: Report,
  version: number = LAYOUT_STEPS.length,
): Promise<void> {
  const current = await layoutVersion(client);
  if (current > 0) await warnIfShared(client, report);
  const steps = LAYOUT_STEPS.slice(current, version);
  if (steps.length === 0) return;
  report('Preparing the tables of Trellis itself, in the schema "trellis"');
  if (current === 0 && client.user === OWN_SCHEMA && !client.target.url?.parameters.schema) {
    report(
      `Warning: a role named "trellis" now finds that schema first. Give other programs that create tables, such as ` +
        `the Prisma CLI, a URL with ?schema=${client.schema}.`,
    );
  }
  // IF NOT EXISTS would need the right to create schemas even when an admin has made this one beforehand.
  const schema = await client.query(`SELECT FROM pg_namespace WHERE nspname = 'trellis'`);
  if (schema.rowCount === 0) await client.query('CREATE SCHEMA trellis');
  for (const step of steps) await client.query(step);
  await client.query('UPDATE trellis.layout_version SET version = $1', [version]);
}

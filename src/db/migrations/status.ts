import { createHash } from 'node:crypto';
import type { ClientBase, Pool } from 'pg';
import { OperatorError } from '../../base/operator-error';
import type { Report } from '../target';
import type { Migration } from './files';

/** `edited`: its file changed after it was applied. `unknown`: it was applied, but this version has no file for it. */
export type MigrationState = 'applied' | 'pending' | 'failed' | 'edited' | 'unknown';

export interface MigrationStatus {
  name: string;
  state: MigrationState;
}

interface HistoryRow {
  name: string;
  checksum: string;
  finished: boolean;
}

async function readHistory(client: ClientBase | Pool): Promise<HistoryRow[]> {
  // Not to_regclass, whose cache can miss a table that another deploy made while this one waited for the lock.
  const table = await client.query(
    `SELECT FROM pg_tables WHERE schemaname = 'public' AND tablename = '_prisma_migrations'`,
  );
  if (table.rowCount === 0) return [];
  const { rows } = await client.query<HistoryRow>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY started_at`,
  );
  return rows;
}

/** Like Prisma, this overlooks a change of line endings, which Git may make. */
function hasChecksum(sql: string, checksum: string): boolean {
  const spellings = [sql, sql.replaceAll('\r\n', '\n'), sql.replace(/\r?\n/g, '\r\n')];
  return spellings.some((text) => createHash('sha256').update(text).digest('hex') === checksum);
}

function stateOf(file: Migration | undefined, row: HistoryRow | undefined): MigrationState {
  if (!row) return 'pending';
  if (!row.finished) return 'failed';
  if (!file) return 'unknown';
  return hasChecksum(file.sql, row.checksum) ? 'applied' : 'edited';
}

/** Compares the files with Prisma's history table. Every start and readiness check asks, so the engine is not loaded. */
export async function migrationStatus(client: ClientBase | Pool, migrations: Migration[]): Promise<MigrationStatus[]> {
  const files = new Map(migrations.map((file) => [file.name, file]));
  const rows = new Map((await readHistory(client)).map((row) => [row.name, row]));
  const names = [...new Set([...files.keys(), ...rows.keys()])].sort();
  return names.map((name) => ({ name, state: stateOf(files.get(name), rows.get(name)) }));
}

export function namesIn(status: MigrationStatus[], ...states: MigrationState[]): string[] {
  return status.filter(({ state }) => states.includes(state)).map(({ name }) => name);
}

export function repairAdvice(name: string): string {
  return (
    `Mend its SQL or the data, run "trellis migrate resolve --rolled-back ${name}", and deploy again. ` +
    `If you made its changes by hand, run "trellis migrate resolve --applied ${name}".`
  );
}

/** The names of the migrations to apply. Throws if one has failed, since nothing may be built on that. */
export function pendingMigrations(status: MigrationStatus[], warn?: Report): string[] {
  const [failed] = namesIn(status, 'failed');
  if (failed) throw new OperatorError(`Migration ${failed} failed earlier. ${repairAdvice(failed)}`);
  for (const name of namesIn(status, 'edited')) warn?.(`Warning: migration ${name} was edited after it was applied.`);
  return namesIn(status, 'pending');
}

import { DatabaseError, type Client } from 'pg';
import { messageOf, OperatorError } from '../../base/operator-error';
import { deployOwnTables } from '../own/tables';
import { inTransaction, type Report } from '../target';
import { engineAdapter } from './adapter';
import { migrationList, NO_FILTERS, startEngine } from './engine';
import type { Migration } from './files';
import { runnableScript } from './script';
import { migrationStatus, pendingMigrations, repairAdvice } from './status';

/** The stock Prisma CLI locks the same number, so the two never migrate at once. */
const MIGRATION_LOCK = 72_707_369;

export async function lockMigrations(client: Client): Promise<void> {
  await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
}

/** Has the engine apply and record one migration. If its SQL fails, only the record of that stays, and is returned. */
async function apply(client: Client, migration: Migration): Promise<DatabaseError | undefined> {
  let failure: DatabaseError | undefined;
  const adapter = await engineAdapter(client, async (script) => {
    await client.query('SAVEPOINT migration');
    try {
      await client.query(runnableScript(script));
    } catch (error) {
      await client.query('ROLLBACK TO SAVEPOINT migration');
      if (error instanceof DatabaseError) failure = error;
      throw error;
    }
  });
  const engine = await startEngine(adapter);
  await engine.applyMigrations({ migrationsList: migrationList([migration]), filters: NO_FILTERS }).catch((error) => {
    if (!failure) throw error;
  });
  return failure;
}

/**
 * Brings Trellis's own tables up to date, applies the pending migrations and returns their names. Each runs with its history row in one transaction under a
 * lock, so a crash leaves no trace of it, and of two deploys at once only one applies it.
 */
export async function deployMigrations(client: Client, migrations: Migration[], report: Report): Promise<string[]> {
  await inTransaction(client, () => lockMigrations(client).then(() => deployOwnTables(client, report)));
  const applied: string[] = [];
  for (const migration of migrations) {
    const { name } = migration;
    const failure = await inTransaction(client, async () => {
      await lockMigrations(client);
      if (!pendingMigrations(await migrationStatus(client, migrations)).includes(name)) return undefined;
      report(`Applying migration ${name}`);
      applied.push(name);
      return apply(client, migration);
    });
    if (failure) {
      const cause = [messageOf(failure), failure.detail].filter(Boolean).join('. ');
      throw new OperatorError(`Migration ${name} failed and changed nothing: ${cause}\n${repairAdvice(name)}`);
    }
  }
  return applied;
}

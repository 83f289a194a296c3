import type { Client } from 'pg';
import { OperatorError } from '../../base/operator-error';
import { deployMigrations, lockMigrations } from '../migrations/deploy';
import type { Migration } from '../migrations/files';
import { migrationStatus, namesIn } from '../migrations/status';
import { inTransaction, type Report } from '../target';
import { readObstacles, readTables } from './catalog';
import { readEntries, type Summary } from './file';
import { loadEntries } from './load';

const USE_A_NEW_ONE = 'Restore into a new one: an empty database on the server, or another DATA_DIR.';

async function refuseData(client: Client): Promise<void> {
  for (const { name } of await readTables(client)) {
    const { rowCount } = await client.query(`SELECT FROM ${name} LIMIT 1`);
    if (rowCount) throw new OperatorError(`The database has data (in ${name}), and was left alone. ${USE_A_NEW_ONE}`);
  }
}

/** The migrations that give the database the shape it had when it was saved. */
async function migrationsOfBackup(client: Client, migrations: Migration[], saved: string[]): Promise<Migration[]> {
  const missing = saved.find((name) => !migrations.some((migration) => migration.name === name));
  if (missing) {
    throw new OperatorError(`The backup needs migration ${missing}. Restore it with a version that has that one.`);
  }
  const applied = namesIn(await migrationStatus(client, migrations), 'applied', 'edited', 'unknown');
  const ahead = applied.find((name) => !saved.includes(name));
  if (ahead) throw new OperatorError(`The database has migration ${ahead}, which the backup lacks. ${USE_A_NEW_ONE}`);
  return migrations.filter(({ name }) => saved.includes(name));
}

/** Migrates an empty database as far as the backup was, loads all its rows or none, and then migrates the rest. */
export async function restoreBackup(
  client: Client,
  backup: Summary & { file: string },
  migrations: Migration[],
  report: Report,
): Promise<void> {
  await refuseData(client);
  const applied = await deployMigrations(
    client,
    await migrationsOfBackup(client, migrations, backup.migrations),
    report,
  );

  await inTransaction(client, async () => {
    await lockMigrations(client);
    const tables = await readTables(client);
    // Rows that the migrations have just inserted are in the backup too. Any others came from a running server.
    const clear = applied.length > 0 ? 'TRUNCATE' : 'LOCK';
    if (tables.length > 0) await client.query(`${clear} ${tables.map(({ name }) => name).join(', ')}`);
    await refuseData(client);

    const obstacles = await readObstacles(client);
    for (const { remove } of obstacles) await client.query(remove);
    await loadEntries(client, tables, readEntries(backup.file), report);
    report('Checking foreign keys');
    for (const { putBack } of obstacles) await client.query(putBack);
    for (const { name } of tables) await client.query(`ANALYZE ${name}`);
  });

  await deployMigrations(client, migrations, report);
}

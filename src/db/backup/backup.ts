import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Client } from 'pg';
import { timestamp } from '../migrations/files';
import { migrationStatus, namesIn } from '../migrations/status';
import { inTransaction, type Report } from '../target';
import { readSequences, readTables, type Table } from './catalog';
import { FORMAT, writeEntries, type Entry } from './file';

/** Few enough that a batch of very large rows still fits in memory. */
const ROWS_PER_FETCH = 100;
const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** Values are spelled so that any server reads them back, and row security fails the backup rather than thin it. */
const PORTABLE_TEXT = `
  SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3;
  SET LOCAL row_security = off`;

async function* tableEntries(client: Client, table: Table): AsyncGenerator<Entry[]> {
  const columns = table.columns.map(({ name }) => name);
  yield [{ kind: 'table', name: table.name, columns }];
  await client.query(`DECLARE backup NO SCROLL CURSOR FOR SELECT ${columns.join(', ')} FROM ONLY ${table.name}`);
  for (;;) {
    const fetch = { text: `FETCH ${ROWS_PER_FETCH} FROM backup`, rowMode: 'array', types: AS_TEXT } as const;
    const { rows } = await client.query<(string | null)[]>(fetch);
    if (rows.length === 0) break;
    yield rows.map((values) => ({ kind: 'row', values }));
  }
  await client.query('CLOSE backup');
}

/** Streams every table to the file as of one moment, while writers carry on, and returns the number of rows. */
export async function writeBackup(client: Client, file: string, report: Report): Promise<number> {
  let rows = 0;

  async function* entries(): AsyncGenerator<Entry[]> {
    yield [{ kind: 'header', format: FORMAT, migrations: namesIn(await migrationStatus(client, []), 'unknown') }];
    for (const table of await readTables(client)) {
      report(`Saving ${table.name}`);
      for await (const batch of tableEntries(client, table)) {
        rows += batch.filter(({ kind }) => kind === 'row').length;
        yield batch;
      }
    }
    yield (await readSequences(client)).map((sequence) => ({ kind: 'sequence', ...sequence }));
    yield [{ kind: 'end', rows }];
  }

  const tables = (await readTables(client)).map(({ name }) => name);
  const save = async (): Promise<void> => {
    await client.query(PORTABLE_TEXT);
    // Locked before the snapshot is taken, since a table that a migration rewrites looks empty to an older one.
    if (tables.length > 0) await client.query(`LOCK ${tables.join(', ')} IN ACCESS SHARE MODE`);
    await writeEntries(file, entries());
  };
  await inTransaction(client, save, 'ISOLATION LEVEL REPEATABLE READ READ ONLY');
  return rows;
}

/** Saves the embedded database in DATA_DIR/backups, unless it has no tables yet. */
export async function backUpBeforeMigrating(client: Client, dataDir: string, report: Report): Promise<void> {
  if ((await readTables(client)).length === 0) return;
  const file = join(dataDir, 'backups', `before-migrating-${timestamp()}.backup`);
  report(`Backing up to ${file}`);
  await mkdir(dirname(file), { recursive: true });
  await writeBackup(client, file, () => {});
}

import type { SqlDriverAdapter, SqlQuery } from '@prisma/driver-adapter-utils';
import type { Client } from 'pg';
import { messageOf, OperatorError } from '../../base/operator-error';
import { startPostgres } from '../embedded/postgres';
import { withClient } from '../target';
import { engineAdapter } from './adapter';
import { NO_FILTERS, startEngine, type SchemaFile } from './engine';
import type { Migration } from './files';
import { runnableScript } from './script';

export interface Draft {
  sql: string;
  /** The steps that lose data, or that can fail on a table with rows. */
  risks: string[];
}

/**
 * The engine warns only about tables in which it counts rows, and the shadow has none. So each count is answered as
 * if the table were filled: two rows, of which one has a value in any given column. No script is run.
 */
async function asIfFilled(client: Client): Promise<SqlDriverAdapter> {
  const adapter = await engineAdapter(client, () => Promise.resolve());
  const queryRaw = adapter.queryRaw.bind(adapter);
  adapter.queryRaw = (query: SqlQuery) => {
    if (!query.sql.startsWith('SELECT COUNT(*) FROM')) return queryRaw(query);
    return queryRaw({ ...query, sql: `SELECT ${query.sql.endsWith('IS NOT NULL') ? 1 : 2}::bigint` });
  };
  return adapter;
}

/** Takes the invented counts out of the engine's warning. */
function withoutCounts(warning: string): string {
  return warning
    .replace(/, which (still contains \d+ non-null values|is not empty \(\d+ rows\))/, ', with any data in it')
    .replace(/, which contains \d+ non-null values/, '')
    .replace(/There are \d+ rows in this table, it is not possible.*/, 'This fails if the table has rows.')
    .replace(/, but there are \d+ existing NULL values\./, '. This fails if it holds a NULL.');
}

async function replay(client: Client, migrations: Migration[]): Promise<void> {
  for (const { name, sql } of migrations) {
    await client.query(runnableScript(sql)).catch((error: unknown) => {
      throw new OperatorError(`Migration ${name} does not run on an empty database: ${messageOf(error)}`);
    });
  }
}

async function compare(client: Client, files: SchemaFile[]): Promise<Draft | undefined> {
  const engine = await startEngine(await asIfFilled(client), files);
  const { exitCode, stdout } = await engine.diff({
    from: { tag: 'schemaDatasource', files, configDir: '.' },
    to: { tag: 'schemaDatamodel', files },
    script: true,
    exitCode: true,
    filters: NO_FILTERS,
  });
  if (exitCode === 0) return undefined;
  const { warnings, unexecutable } = await engine.schemaPush({ force: false, schema: { files }, filters: NO_FILTERS });
  return { sql: stdout ?? '', risks: [...warnings, ...unexecutable].map(withoutCounts) };
}

/** The SQL that leads from the migrations to the schema, if they differ. It is worked out on a database in memory. */
export async function draftMigration(migrations: Migration[], schema: SchemaFile[]): Promise<Draft | undefined> {
  const shadow = await startPostgres();
  try {
    return await withClient(shadow, async (client) => {
      await replay(client, migrations);
      return compare(client, schema).catch((error: unknown) => {
        throw new OperatorError(`Prisma cannot compare schema.prisma with the migrations: ${messageOf(error)}`);
      });
    });
  } finally {
    await shadow.close();
  }
}

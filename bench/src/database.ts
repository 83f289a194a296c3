import { temporaryFolder } from './cleanup';
import { datasetOf, type Dataset } from './dataset';
import { TRELLIS_CLI } from './paths';
import { query, type Postgres } from './postgres';
import { runProcess } from './processes';
import { seed } from './seed';

export interface Statement {
  sql: string;
  calls: number;
  meanMs: number;
}

export interface Database {
  url: string;
  dataset: Dataset;
  /** What PostgreSQL has run here since the last call, BEGIN and COMMIT included. */
  takeStatements(): Promise<Statement[]>;
}

export async function createDatabase(postgres: Postgres, scale: number): Promise<Database> {
  const name = `bench_${scale}x`;
  const url = postgres.url(name);
  const dataset = datasetOf(scale);
  // The harness asks from another database, so its own statements are not counted.
  const outside = postgres.url('postgres');

  console.error(`Loading ${dataset.users} users, ${dataset.posts} posts and ${dataset.comments} comments`);
  await query(outside, `CREATE DATABASE ${name}`);
  await runProcess(process.execPath, [TRELLIS_CLI, 'migrate', 'deploy'], {
    cwd: temporaryFolder(),
    env: { DATABASE_URL: url },
  });
  await seed(url, dataset);

  async function takeStatements(): Promise<Statement[]> {
    const statements = await query<Statement>(
      outside,
      `SELECT query AS sql, calls::int, mean_exec_time AS "meanMs"
       FROM pg_stat_statements JOIN pg_database ON oid = dbid WHERE datname = $1 ORDER BY total_exec_time DESC`,
      [name],
    );
    await query(outside, 'SELECT pg_stat_statements_reset()');
    return statements;
  }
  return { url, dataset, takeStatements };
}

import { randomUUID } from 'node:crypto';
import { cpSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serverTarget, withClient } from '../../src/db/target';

export interface TestDatabase {
  env: Record<string, string>;
  drop(): Promise<void>;
}

export const serverUrl = process.env.TEST_DATABASE_URL || undefined;

export function urlOfDatabase(server: string, name: string): string {
  return Object.assign(new URL(server), { pathname: `/${name}` }).href;
}

export function runSql(url: string, sql: string) {
  return withClient(serverTarget(url), (client) => client.query(sql));
}

/** A new database on a server: a copy of the template, or else one without tables. */
export async function createServerDatabase(server: string, template = 'template0') {
  const name = `trellis_test_${randomUUID().replaceAll('-', '')}`;
  await runSql(server, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return {
    name,
    env: { DATABASE_URL: urlOfDatabase(server, name), DEMO_DATA: 'false' },
    drop: async () => void (await runSql(server, `DROP DATABASE ${name} WITH (FORCE)`)),
  };
}

/** A copy of the folder that global-setup.ts prepared, which is several times quicker than a new one. */
export async function createEmbeddedDatabase(template = process.env.TEST_TEMPLATE_FOLDER!): Promise<TestDatabase> {
  const folder = await mkdtemp(join(tmpdir(), 'trellis-test-'));
  cpSync(template, folder, { recursive: true });
  return { env: { DATA_DIR: folder, DEMO_DATA: 'false' }, drop: () => rm(folder, { recursive: true, force: true }) };
}

/** A migrated, empty database: on TEST_DATABASE_URL's server if that is set, and embedded if not. */
export function createTestDatabase(): Promise<TestDatabase> {
  return serverUrl ? createServerDatabase(serverUrl, process.env.TEST_TEMPLATE_DATABASE) : createEmbeddedDatabase();
}

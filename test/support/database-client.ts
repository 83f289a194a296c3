import type { Client } from 'pg';
import { openTarget } from '../../src/db/open-target';
import { withClient, type PostgresTarget } from '../../src/db/target';
import { readSettings } from '../../src/settings/settings';
import { createTestDatabase, type TestDatabase } from './database';

export async function dropEverything(client: Client) {
  await client.query('DROP SCHEMA IF EXISTS public, trellis CASCADE; CREATE SCHEMA public');
}

/** Gives a test file one database. The function returned lends a connection to it, with no tables in it. */
export function useBlankDatabase() {
  let database: TestDatabase;
  let target: PostgresTarget;

  beforeAll(async () => {
    database = await createTestDatabase();
    target = await openTarget(readSettings(database.env), { report: () => {} });
  });

  afterAll(async () => {
    await target.close();
    await database.drop();
  });

  return (work: (client: Client) => Promise<void>) =>
    withClient(target, (client) => dropEverything(client).then(() => work(client)));
}

import type { MaintenanceClient } from '../../src/db/maintenance';
import { openTarget } from '../../src/db/open-target';
import { withClient, type PostgresTarget } from '../../src/db/target';
import { readSettings } from '../../src/settings/settings';
import { createTestDatabase, type TestDatabase } from './database';

export async function dropEverything(client: MaintenanceClient) {
  const { rows } = await client.query(
    `SELECT string_agg(quote_ident(nspname), ', ') AS names FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)'`,
  );
  await client.query(`DROP SCHEMA ${rows[0].names} CASCADE; CREATE SCHEMA public`);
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

  return (work: (client: MaintenanceClient) => Promise<void>) =>
    withClient(target, (client) => dropEverything(client).then(() => work(client)));
}

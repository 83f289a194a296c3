import type { Client } from 'pg';
import { openStore } from '../../src/db/open-store';
import { withClient, type Store } from '../../src/db/store';
import { readSettings } from '../../src/settings/settings';
import { createTestDatabase, type TestDatabase } from './database';

export async function dropEverything(client: Client) {
  await client.query('DROP SCHEMA public CASCADE; CREATE SCHEMA public');
}

/** Gives a test file one database. The function returned lends a connection to it, with no tables in it. */
export function useBlankDatabase() {
  let database: TestDatabase;
  let store: Store;

  beforeAll(async () => {
    database = await createTestDatabase();
    store = await openStore(readSettings(database.env), { report: () => {} });
  });

  afterAll(async () => {
    await store.close();
    await database.drop();
  });

  return (work: (client: Client) => Promise<void>) =>
    withClient(store, (client) => dropEverything(client).then(() => work(client)));
}

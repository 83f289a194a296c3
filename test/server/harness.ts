import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { issueToken } from '../../src/accounts/tokens';
import { createLogger } from '../../src/server/logger';
import { startServer } from '../../src/server/start';
import { readSettings } from '../../src/settings/settings';
import { openApplication, type ApplicationDatabase } from '../support/application';
import { createTestDatabase, type TestDatabase } from '../support/database';

export async function post(url: string, body: unknown, headers: Record<string, string> = {}) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body),
  });
  const text = await response.text();
  const { data, errors } = JSON.parse(text);
  const { code, limit, validationErrors: problems } = errors?.[0].extensions ?? {};
  return { status: response.status, headers: response.headers, text, data, errors, code, limit, problems };
}

export function bearer(token?: string): Record<string, string> {
  return token ? { authorization: `Bearer ${token}` } : {};
}

export async function until(isDone: () => unknown) {
  for (let tries = 0; !(await isDone()); tries++) {
    if (tries > 2_000) throw new Error(`Gave up waiting for ${isDone}`);
    await setTimeout(10);
  }
}

export type Served = Awaited<ReturnType<ReturnType<typeof useDatabase>['serve']>>;

/** One database for a test file, on which its tests start servers with settings of their own. */
export function useDatabase() {
  let storage: TestDatabase;
  const servers: { close(): Promise<void> }[] = [];
  const settingsWith = (env: Record<string, string> = {}) =>
    readSettings({ PORT: '0', COMPILE_AFTER: process.env.COMPILE_AFTER, ...storage.env, ...env });

  const harness = {
    database: undefined as unknown as ApplicationDatabase,
    statements: [] as string[],
    settingsWith,

    async serve(env?: Record<string, string>) {
      const settings = settingsWith(env);
      const logs: any[] = [];
      const logger = createLogger(settings, { write: (line) => logs.push(JSON.parse(line)) });
      const server = await startServer(settings, harness.database, logger);
      servers.push(server);
      const ask = (query: string, variables?: object, token?: string) =>
        post(server.url, { query, variables }, bearer(token));
      return { ...server, origin: new URL(server.url).origin, logs, ask };
    },

    async member(name = 'Member') {
      const { prisma } = harness.database;
      const { id } = await prisma.user.create({ data: { name, email: `${randomUUID()}@example.com` } });
      return { id, token: await issueToken(harness.database.pool, id, 1) };
    },
  };

  beforeAll(async () => {
    storage = await createTestDatabase();
    harness.database = await openApplication(settingsWith(), { onStatement: (sql) => harness.statements.push(sql) });
  });
  afterAll(async () => {
    await Promise.all(servers.map((server) => server.close()));
    await harness.database.close();
    await storage.drop();
  });
  return harness;
}

import { randomUUID } from 'node:crypto';
import type { Role } from '../../generated/trellis/prisma/client';
import { issueToken } from '../../src/accounts/tokens';
import { startServer } from '../../src/server/start';
import { readSettings } from '../../src/settings/settings';
import { openApplication } from './application';
import { createTestDatabase } from './database';

export interface Answer {
  data?: any;
  errors?: { message: string; path?: (string | number)[]; locations?: any; extensions: any }[];
}

export interface TestUser {
  id: string;
  email: string;
  token: string;
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** Trellis in this process, on a database of its own, reached over HTTP. */
export async function startTestServer(env: Record<string, string> = {}) {
  const storage = env.DATABASE_URL ? { env, drop: async () => {} } : await createTestDatabase();
  const { COMPILE_AFTER, LOG_LEVEL = 'error' } = process.env;
  const settings = readSettings({ PORT: '0', COMPILE_AFTER, LOG_LEVEL, ...storage.env, ...env });
  const statements: string[] = [];
  const parameters: unknown[][] = [];
  const database = await openApplication(settings, {
    onStatement: (sql, values) => {
      statements.push(sql);
      parameters.push(values);
    },
  });
  const server = await startServer(settings, database);
  const { prisma } = database;

  async function request(query: string, variables?: object, token?: string): Promise<Answer> {
    const response = await fetch(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
      body: JSON.stringify({ query, variables }),
    });
    return JSON.parse(await response.text());
  }

  return {
    url: server.url,
    env: storage.env,
    database,
    prisma,
    statements,
    parameters,
    request,
    settings,
    sql: async (text: string, ...values: unknown[]) => (await database.pool.query<any>({ text, values })).rows,

    /** The data of a request that must succeed. */
    async data(query: string, variables?: object, token?: string) {
      const { data, errors } = await request(query, variables, token);
      expect(errors).toBeUndefined();
      return data;
    },

    /** The one error of a request that must fail, with its extensions spread. */
    async error(query: string, variables?: object, token?: string) {
      const { errors } = await request(query, variables, token);
      expect(errors).toHaveLength(1);
      return { message: errors![0].message, ...errors![0].extensions };
    },

    /** The statements that `run` causes. */
    async sqlOf(run: () => Promise<unknown>) {
      const before = statements.length;
      await run();
      return statements.slice(before);
    },

    /** A user with a token but no password, which spares the tests the hashing. */
    async signUp(name = 'Member', role: Role = 'MEMBER'): Promise<TestUser> {
      const { id, email } = await prisma.user.create({ data: { name, role, email: `${randomUUID()}@example.com` } });
      return { id, email, token: await issueToken(database.pool, id, 1) };
    },

    async clear() {
      await prisma.user.deleteMany();
      await prisma.tag.deleteMany();
      for (const table of ['rate_limits', 'idempotency_keys', 'account_tokens', 'account_passwords']) {
        await database.pool.query({ text: `DELETE FROM trellis.${table}` });
      }
    },

    async close() {
      await server.close();
      await database.close();
      await storage.drop();
    },
  };
}

/** One server for a test file. Its members are there once the tests run. */
export function useTestServer(env?: Record<string, string>): TestServer {
  const server = {} as TestServer;
  beforeAll(async () => void Object.assign(server, await startTestServer(env)));
  afterAll(() => server.close());
  return server;
}

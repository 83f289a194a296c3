import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { createServerDatabase } from '../support/database';
import { eventually } from '../support/eventually';
import { startPostgresServer, type PostgresServer } from '../support/postgres';
import { trellis, type Instance } from '../support/processes';

/** One PostgreSQL server for a test file. Its members are there once the tests run. */
export function usePostgresServer() {
  const server = {} as PostgresServer;
  beforeAll(async () => void Object.assign(server, await startPostgresServer()));
  afterAll(() => server.remove());
  return server;
}

export async function migratedDatabase(server: PostgresServer) {
  const { env } = await createServerDatabase(server.url);
  expect(await trellis(['migrate', 'deploy'], env)).toMatchObject({ code: 0 });
  return env;
}

/** Writes to four tables in one mutation. */
export function createJob(instance: Instance, token: string, title: string, idempotencyKey?: string) {
  const data = {
    title,
    selections: { create: [{ question: 'Why?' }, { question: 'When?' }, { question: 'How?' }] },
    tags: { connectOrCreate: [{ where: { name: title }, create: { name: title } }] },
  };
  const mutation = `mutation ($data: JobCreateInput!, $idempotencyKey: String) {
    createOneJob(data: $data, idempotencyKey: $idempotencyKey) { id }
  }`;
  return instance.request(mutation, { data, idempotencyKey }, token);
}

/**
 * Subscribes on one instance. The function returned publishes through another until an event arrives.
 * Its `errors` are those that ended the subscription.
 */
export function subscribe(listener: Instance) {
  const titles: string[] = [];
  const errors: unknown[] = [];
  const client = createClient({ url: listener.url.replace('http', 'ws'), webSocketImpl: WebSocket, retryAttempts: 0 });
  client.subscribe<any>(
    { query: 'subscription { activity { ... on PostPublished { post { title } } } }' },
    {
      next: ({ data }) => titles.push(data?.activity.post.title),
      error: (error) => errors.push(...[error].flat()),
      complete: () => {},
    },
  );
  const expectEvent = (writer: Instance, token: string, title: string) =>
    eventually(async () => {
      await writer.data(`mutation { createOnePost(data: { title: "${title}", published: true }) { id } }`, {}, token);
      expect(titles).toContain(title);
    });
  return Object.assign(expectEvent, { errors });
}

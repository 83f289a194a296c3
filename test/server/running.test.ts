import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { createApp } from '../../src';
import { createLogger } from '../../src/server/logger';
import { bearer, post, until, useDatabase } from './harness';
import { connect } from './socket';

const harness = useDatabase();
const query = '{ tagsCount }';

/** A request that the server has begun to read, and that goes on when `finish` is called. */
async function begin(url: string) {
  const request = httpRequest(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', expect: '100-continue' },
  });
  const answer = once(request, 'response').then(async ([response]) => (await response.toArray()).join(''));
  request.flushHeaders();
  await once(request, 'continue');
  return { answer, finish: () => request.end(JSON.stringify({ query })) };
}

test('/healthz says that the process lives, and /readyz that the database is migrated', async () => {
  const { origin } = await harness.serve();
  const statuses = () => Promise.all(['/healthz', '/readyz'].map(async (path) => (await fetch(origin + path)).status));
  const { prisma } = harness.database;
  expect(await statuses()).toEqual([200, 200]);
  await prisma.$executeRawUnsafe('ALTER TABLE _prisma_migrations RENAME TO away');
  const without = await statuses();
  await prisma.$executeRawUnsafe('ALTER TABLE away RENAME TO _prisma_migrations');
  expect(without).toEqual([200, 503]);
});

test('a shutdown takes no new connection, finishes the running request and closes sockets', async () => {
  const server = await harness.serve();
  const client = await connect(server.url);
  const running = await begin(server.url);
  const closed = server.close();
  await expect(fetch(`${server.origin}/healthz`)).rejects.toThrow();
  running.finish();
  expect(JSON.parse(await running.answer)).toEqual({ data: { tagsCount: 0 } });
  expect(await client.closed).toBe(1001);
  await closed;
});

test('a request that never ends is cut when the grace is over', async () => {
  const server = await harness.serve({ SHUTDOWN_GRACE_MS: '100' });
  const cut = expect((await begin(server.url)).answer).rejects.toThrow('socket hang up');
  await server.close();
  await cut;
});

test('a client that offers HTTP/2 is answered in HTTP/1.1, request after request', async () => {
  const { url } = await harness.serve();
  const headers = { 'content-type': 'application/json', connection: 'Upgrade', upgrade: 'h2c' };
  for (const padding of [0, 500_000, 0]) {
    const request = httpRequest(url, { method: 'POST', headers }).end(JSON.stringify({ query }) + ' '.repeat(padding));
    const [response] = await once(request, 'response');
    expect(JSON.parse((await response.toArray()).join(''))).toEqual({ data: { tagsCount: 0 } });
  }
});

test('a port that is taken is named', async () => {
  const { port } = new URL((await harness.serve()).url);
  await expect(harness.serve({ PORT: port })).rejects.toThrow(
    `Port ${port} is in use. Stop the program that has it, or set PORT`,
  );
  await expect(harness.serve({ METRICS_PORT: port })).rejects.toThrow('or set METRICS_PORT');
});

test('each request is one log line, with its id and without its secrets', async () => {
  const server = await harness.serve();
  const { token } = await harness.member();
  const signIn = 'mutation Enter($p: String!) { signIn(email: "kim@example.com", password: $p) { token } }';
  const { headers } = await post(server.url, { query: signIn, variables: { p: 'correct horse' } }, bearer(token));
  await post(server.url, { query }, { 'x-request-id': 'from-the-proxy' });
  await post(server.url, { query }, { 'x-request-id': '"}, {"forged": 1' });
  expect(server.logs).toMatchObject([
    {
      requestId: headers.get('x-request-id'),
      type: 'mutation',
      operation: 'Enter',
      status: 200,
      codes: ['UNAUTHENTICATED'],
    },
    { requestId: 'from-the-proxy', type: 'query', ms: expect.any(Number) },
    { requestId: expect.stringMatching(/^[\da-f-]{36}$/) },
  ]);
  for (const secret of [token, 'correct horse', 'kim@']) expect(JSON.stringify(server.logs)).not.toContain(secret);
});

test('the arguments that Prisma prints in an error stay out of the log', async () => {
  const lines: string[] = [];
  const data = { email: 'kim@example.com', passwordHash: 'the-hash', unknown: 1 };
  const err = await harness.database.prisma.user.create({ data: data as any }).catch((error) => error);
  createLogger({ logLevel: 'error' }, { write: (line) => lines.push(line) }).error({ err }, 'failed');
  expect(lines).toEqual([expect.stringContaining('Unknown argument')]);
  expect(lines[0]).not.toMatch(/the-hash|kim@/);
});

test.each([
  ['false', '127.0.0.1'],
  ['1', '203.0.113.2'],
  ['2', '203.0.113.1'],
  ['loopback', '203.0.113.2'],
  ['10.0.0.0/8', '127.0.0.1'],
])("with TRUST_PROXY=%s the caller's address is %s", async (TRUST_PROXY, address) => {
  const server = await harness.serve({ TRUST_PROXY });
  await post(server.url, { query }, { 'x-forwarded-for': '203.0.113.1, 203.0.113.2' });
  expect(server.logs).toMatchObject([{ address }]);
});

test('metrics are served only when asked for, on a port of their own', async () => {
  expect((await harness.serve()).metricsUrl).toBeUndefined();
  const server = await harness.serve({ METRICS_PORT: '0' });
  await server.ask(query);
  await server.ask('{ nonsense }');
  await connect(server.url);
  const lines = (await (await fetch(server.metricsUrl!)).text()).split('\n');
  expect(lines).toContain('trellis_operation_duration_seconds_count{transport="http",type="query"} 1');
  expect(lines).toContain('trellis_errors_total{code="GRAPHQL_VALIDATION_FAILED"} 1');
  expect(lines).toContain('trellis_open_sockets 1');
  expect((await fetch(`${server.origin}/metrics`)).status).toBe(404);
});

test("the app mounts under a path of another server, and leaves that server's routes alone", async () => {
  const trellis = await createApp(harness.settingsWith({ LOG_LEVEL: 'silent' }), harness.database);
  const host = express()
    .use(express.json())
    .use('/api', trellis.app)
    .get('/api/own', (_request, response) => response.send('mine'))
    .listen(0, '127.0.0.1')
    .on('upgrade', trellis.upgrade);
  await until(() => host.listening);
  const base = `http://127.0.0.1:${(host.address() as AddressInfo).port}/api`;
  try {
    for (let run = 0; run < 4; run++) expect((await post(`${base}/graphql`, { query })).data).toEqual({ tagsCount: 0 });
    expect(await (await connect(`${base}/graphql`)).ask({ query })).toEqual({ data: { tagsCount: 0 } });
    const own = await fetch(`${base}/own`);
    expect([await own.text(), own.headers.get('content-security-policy')]).toEqual(['mine', null]);
    await trellis.close();
    expect((await post(`${base}/graphql`, { query: '{ postsCount }' })).code).toBe('UNAVAILABLE');
  } finally {
    await trellis.close();
    host.close().closeAllConnections();
  }
});

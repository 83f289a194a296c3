import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { auditServer } from 'graphql-http';
import { bearer, post, useDatabase, type Served } from './harness';

const harness = useDatabase();
const APP = 'https://app.example.com';
const MODERN = { accept: 'application/graphql-response+json' };
const query = '{ __typename }';
let server: Served;
beforeAll(async () => void (server = await harness.serve({ CORS_ORIGINS: APP })));

function get(parameters: Record<string, unknown>, headers: object = { 'apollo-require-preflight': 'true' }) {
  const pairs = Object.entries(parameters).map(([name, v]) => [name, typeof v === 'string' ? v : JSON.stringify(v)]);
  return fetch(`${server.url}?${new URLSearchParams(pairs as [string, string][])}`, { headers: { ...headers } });
}

test.each(['0', '1000'])('the graphql-http audit passes with COMPILE_AFTER=%s', async (COMPILE_AFTER) => {
  const results = await auditServer({ url: (await harness.serve({ COMPILE_AFTER })).url });
  expect(results.length).toBeGreaterThan(50);
  const missed = results.filter(({ status }) => status !== 'ok').map(({ name }) => name);
  // These three send a GET that any web page could send, which the CSRF rule refuses.
  expect(missed).toEqual(Array(3).fill(expect.stringMatching(/^MAY .*GET/)));
});

test.each([
  ['a batch', [{ query }], 'Send one operation per request. Batches are not supported.'],
  ['no query', {}, 'Send a "query", or the hash of a persisted one.'],
  ['variables in a string', { query, variables: '{}' }, '"variables" must be a JSON object.'],
  ['broken JSON', '{"password": "hunter2', 'The body is not valid JSON.'],
  ['bytes that are not UTF-8', Buffer.from('{"query": "\xff"}', 'latin1'), 'The body is not valid UTF-8.'],
])('%s is refused with 400', async (_, body, message) => {
  expect(await post(server.url, body)).toMatchObject({ status: 400, code: 'BAD_USER_INPUT', errors: [{ message }] });
});

describe('the charset of a body', () => {
  const body = JSON.stringify({ query: '{ __typename }', operationName: 'Grüße' });
  const sendAs = (parameters: string, text = body) =>
    post(server.url, text, { 'content-type': `application/json${parameters}` });

  test.each([
    '; charset=utf8',
    ';charset=UTF8',
    '; charset="utf8"',
    '; Charset=UTF-8;',
    '; v=1; charset=utf_8',
    '; charset=csUTF8',
    '; charset=unicode-1-1-utf-8',
    '; charset=',
  ])('%s is read as UTF-8', async (parameters) => {
    expect((await sendAs(parameters)).errors[0].message).toBe('The document has no operation named "Grüße".');
  });

  test.each(['latin1', 'utf-16le', 'utf-7', 'utf-80'])('%s is refused', async (charset) => {
    expect(await sendAs(`; charset=${charset}`)).toMatchObject({
      status: 415,
      errors: [{ message: 'Send the body in UTF-8, plain or with gzip.' }],
    });
  });

  test('a byte order mark is ignored', async () => {
    expect((await sendAs('', `\uFEFF${JSON.stringify({ query })}`)).data).toEqual({ __typename: 'Query' });
  });
});

test('a body may be compressed', async () => {
  const answer = await post(server.url, gzipSync(JSON.stringify({ query })), { 'content-encoding': 'gzip' });
  expect(answer.data).toEqual({ __typename: 'Query' });
});

test('a bad token is refused, and is never taken for no token', async () => {
  for (const authorization of ['Bearer nonsense', 'Basic a2ltOmtpbQ==', 'Bearer']) {
    expect(await post(server.url, { query }, { authorization, ...MODERN })).toMatchObject({
      status: 401,
      code: 'UNAUTHENTICATED',
    });
  }
  const { token, id } = await harness.member();
  expect((await post(server.url, { query: '{ me { id } }' }, { authorization: `bearer ${token}` })).data).toEqual({
    me: { id },
  });
});

test('GET runs a query, on both paths, and never a mutation', async () => {
  for (let run = 0; run < 4; run++) {
    const response = await get({ query: 'query($n: String!) { __type(name: $n) { name } }', variables: { n: 'Post' } });
    expect(await response.json()).toEqual({ data: { __type: { name: 'Post' } } });
    const refused = await get({ query: 'mutation { signOut }' });
    expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'POST']);
  }
  expect((await fetch(server.url, { method: 'PUT' })).status).toBe(405);
});

test('what a form or an image could send is refused, also for a repeated operation', async () => {
  for (let run = 0; run < 4; run++) await server.ask(query);
  expect((await get({ query }, {})).status).toBe(400);
  for (const type of [
    'text/plain',
    'text/plain; application/json',
    'application/x-www-form-urlencoded',
    'multipart/form-data',
  ]) {
    expect(await post(server.url, { query }, { 'content-type': type })).toMatchObject({ status: 415, data: undefined });
  }
});

test('CORS allows only the listed origins', async () => {
  const allowed = (response: { headers: Headers }) => response.headers.get('access-control-allow-origin');
  const preflight = (origin: string) =>
    fetch(server.url, { method: 'OPTIONS', headers: { origin, 'access-control-request-method': 'POST' } });
  expect(allowed(await preflight(APP))).toBe(APP);
  expect(allowed(await preflight(`${APP}.example.org`))).toBeNull();
  for (let run = 0; run < 4; run++) {
    expect(allowed(await post(server.url, { query: '{ postsCount }' }, { origin: APP }))).toBe(APP);
  }
  expect(allowed(await post(server.url, { query }, { origin: 'https://example.org' }))).toBeNull();
});

test.each(['/graphql', '/healthz', '/schema.graphql', '/explorer/%', '/%zz', '/metrics'])(
  'GET %s has the security headers and no stack',
  async (path) => {
    const response = await fetch(server.origin + path);
    expect(response.status).toBeLessThan(500);
    expect(response.headers.get('x-content-type-options')).toBe('nosniff');
    expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect(response.headers.get('x-powered-by')).toBeNull();
    expect(await response.text()).not.toContain('node_modules');
  },
);

test('/schema.graphql is the generated file, with an ETag', async () => {
  const response = await fetch(`${server.origin}/schema.graphql`);
  expect(await response.text()).toBe(readFileSync('generated/schema.graphql', 'utf8'));
  const headers = { 'if-none-match': response.headers.get('etag')!, 'cache-control': 'max-age=0' };
  expect((await fetch(`${server.origin}/schema.graphql`, { headers })).status).toBe(304);
});

test('EXPLORER=false serves neither the page nor its files', async () => {
  const { url, origin } = await harness.serve({ EXPLORER: 'false' });
  expect((await fetch(url, { headers: { accept: 'text/html' } })).headers.get('content-type')).toMatch(/json/);
  expect((await fetch(`${origin}/explorer/main.js`)).status).toBe(404);
});

describe('automatic persisted queries', () => {
  const text = '{ me { name } }';
  const hashOf = (value: string) => createHash('sha256').update(value).digest('hex');
  const persisted = (sha256Hash: string) => ({ persistedQuery: { version: 1, sha256Hash } });

  test('a hash is asked about once, and then runs for whoever sends it', async () => {
    const extensions = persisted(hashOf(text));
    expect(await post(server.url, { extensions }, MODERN)).toMatchObject({
      status: 200,
      errors: [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }],
    });
    const { token } = await harness.member('Kim');
    for (let run = 0; run < 3; run++) {
      expect((await post(server.url, { query: text, extensions }, bearer(token))).data).toEqual({
        me: { name: 'Kim' },
      });
      expect(await (await get({ extensions })).json()).toEqual({ data: { me: null } });
    }
  });

  test('a text cannot be registered under another hash', async () => {
    const extensions = persisted(hashOf('{ tagsCount }'));
    for (let run = 0; run < 4; run++)
      expect((await post(server.url, { query, extensions })).code).toBe('BAD_USER_INPUT');
    expect((await post(server.url, { extensions })).code).toBe('PERSISTED_QUERY_NOT_FOUND');
  });

  test('old texts make room for new ones', async () => {
    const texts = Array.from({ length: 20 }, (_, index) => `${query} # ${index} ${'.'.repeat(500_000)}`);
    for (const long of texts) await post(server.url, { query: long, extensions: persisted(hashOf(long)) });
    expect((await post(server.url, { extensions: persisted(hashOf(texts[0])) })).code).toBe(
      'PERSISTED_QUERY_NOT_FOUND',
    );
    expect((await post(server.url, { extensions: persisted(hashOf(texts[19])) })).data).toEqual({
      __typename: 'Query',
    });
  });
});

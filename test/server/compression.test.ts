import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { intArg, mutationField, nonNull, queryField } from 'nexus';
import { addToSchema } from '../support/parts';
import { PATHS, useEveryPath } from './every-path';

const text = {
  type: 'String',
  args: { length: nonNull(intArg()) },
  resolve: (_: unknown, { length }: any) => 'é'.repeat(length / 2),
} as const;

addToSchema(
  queryField('text', text),
  queryField('uploadToken', text),
  mutationField('enter', { ...text, isDataMutation: false }),
);
const { servers } = useEveryPath();

/** Unlike `fetch`, this sends only the headers that it is given, and shows the bytes that were sent. */
async function exchange(url: string, headers: Record<string, string>, body?: object) {
  const method = body ? 'POST' : 'GET';
  const sent = request(url, { method, headers: { 'content-type': 'application/json', ...headers } });
  const [response] = (await once(sent.end(JSON.stringify(body)), 'response')) as [IncomingMessage];
  const bytes = await buffer(response);
  const encoding = response.headers['content-encoding'];
  const decoded = encoding ? { br: brotliDecompressSync, gzip: gunzipSync }[encoding]!(bytes) : bytes;
  return {
    status: response.statusCode,
    headers: response.headers,
    encoding,
    length: bytes.length,
    text: String(decoded),
  };
}

const BOTH = { 'accept-encoding': 'gzip, deflate, br' };
const LARGE = '{ text(length: 20000) }';

test.each([
  ['gzip, deflate, br', 'br'],
  ['GZIP', 'gzip'],
  ['br;q=0.5, gzip', 'gzip'],
  ['br;q=0, *', 'gzip'],
  ['*', 'br'],
  ['gzip;q=0.5, identity', undefined],
  ['gzip;q=0, br;q=0', undefined],
  ['zstd', undefined],
  ['', undefined],
])('Accept-Encoding: %s gives %s', async (accepted, encoding) => {
  const answer = await exchange(servers.compiled.url, { 'accept-encoding': accepted }, { query: LARGE });
  expect(answer).toMatchObject({ encoding, headers: { vary: 'Accept-Encoding' } });
  expect(JSON.parse(answer.text).data.text).toHaveLength(10_000);
});

describe.each(PATHS)('on the %s path', (path) => {
  const ask = (query: string, headers: Record<string, string> = BOTH) =>
    exchange(servers[path].url, headers, { query });

  test('introspection is compressed, and unpacks to the same bytes', async () => {
    const plain = await ask(getIntrospectionQuery(), {});
    expect(plain.encoding).toBeUndefined();
    for (const encoding of ['br', 'gzip']) {
      const answer = await ask(getIntrospectionQuery(), { 'accept-encoding': encoding });
      expect(answer).toMatchObject({
        encoding,
        text: plain.text,
        headers: { 'content-length': String(answer.length) },
      });
      expect(answer.length).toBeLessThan(plain.length / 10);
    }
  });

  test('a GET from another origin varies by both headers', async () => {
    const url = `${servers[path].url}?${new URLSearchParams({ query: LARGE })}`;
    expect(await exchange(url, { ...BOTH, origin: 'https://app.example.com' })).toMatchObject({
      encoding: 'br',
      headers: { vary: 'Origin, Accept-Encoding' },
    });
  });

  test('a small answer is left as it is', async () => {
    expect(await ask('{ text(length: 13000) }')).toMatchObject({ status: 200, encoding: undefined });
  });

  test.each([
    'mutation { enter(length: 20000) }',
    '{ harmless: uploadToken(length: 20000) }',
    '{ text(length: 20000) ...F } fragment F on Query { ... { a: uploadToken(length: 2) } }',
  ])('%s may carry a token, and is left as it is', async (query) => {
    const answer = await ask(query);
    expect(answer.encoding).toBeUndefined();
    expect(answer.length).toBeGreaterThan(20_000);
  });
});

test('a token from signUp is not compressed, under an alias in a fragment', async () => {
  const query = `query Other { __typename } mutation Join { ...F } fragment F on Mutation {
    a: signUp(email: "kim@example.com", password: "correct horse battery") { b: token } enter(length: 20000)
  }`;
  const answer = await exchange(servers.apollo.url, BOTH, { query, operationName: 'Join' });
  expect(JSON.parse(answer.text).data.a).toEqual({ b: expect.any(String) });
  expect(answer.encoding).toBeUndefined();
});

test('a plugin can forbid compression', async () => {
  const answer = await exchange(servers.plugin.url, BOTH, {
    query: `query Decorate ${LARGE}`,
    operationName: 'Decorate',
  });
  expect(answer).toMatchObject({ encoding: undefined, headers: { 'cache-control': 'private, no-transform' } });
});

test.each([
  ['/schema.graphql', 'type Query {', 'text/plain'],
  ['/explorer/main.js', 'graphiql', 'application/javascript'],
  ['/explorer/main.css', '.graphiql-container', 'text/css'],
])('%s is compressed, and revalidated in any encoding', async (path, excerpt, type) => {
  const url = servers.apollo.origin + path;
  const { text: plain } = await exchange(url, {});
  expect(plain.includes(excerpt)).toBe(true);
  for (const encoding of ['br', 'gzip', undefined]) {
    const answer = await exchange(url, encoding ? { 'accept-encoding': encoding } : {});
    expect(answer.encoding).toBe(encoding);
    expect(answer.text === plain).toBe(true);
    expect(answer.headers).toMatchObject({
      'content-type': `${type}; charset=utf-8`,
      vary: expect.stringContaining('Accept-Encoding'),
      etag: expect.stringMatching(encoding ? /^W\/"/ : /^"/),
    });
    expect(await exchange(url, { ...BOTH, 'if-none-match': answer.headers.etag! })).toMatchObject({
      status: 304,
      length: 0,
    });
  }
});

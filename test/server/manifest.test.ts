import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { post, useDatabase } from './harness';
import { connect } from './socket';

const harness = useDatabase();
const folder = mkdtempSync(join(tmpdir(), 'trellis-manifest-'));
afterAll(() => rmSync(folder, { recursive: true }));

function serveWith(content: unknown) {
  const file = join(folder, 'manifest.json');
  writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  return harness.serve({ OPERATIONS_MANIFEST: file });
}

const body = 'query Count { tagsCount }';
const byId = (sha256Hash: string) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });

test.each([
  ['a map', { count: body }],
  [
    "Apollo's format",
    { format: 'apollo-persisted-query-manifest', version: 1, operations: [{ id: 'count', name: 'Count', body }] },
  ],
])('with %s, only its operations run, over HTTP and sockets', async (_, manifest) => {
  const { url } = await serveWith(manifest);
  const client = await connect(url);
  for (const ask of [
    (request: object) => post(url, request),
    (request: object) => client.ask({ query: '', ...request }),
  ]) {
    for (const request of [byId('count'), { query: body }]) expect((await ask(request)).data).toEqual({ tagsCount: 0 });
    const others = [
      { query: '{ postsCount }' },
      { query: '{ postsCount }', ...byId('count') },
      byId('constructor'),
      { query: '{ __schema { description } }' },
    ];
    for (const request of others) expect((await ask(request)).errors[0].extensions.code).toBe('FORBIDDEN');
  }
});

test.each([
  ['{', /OPERATIONS_MANIFEST .* cannot be read: /],
  [[body], /Expected \{"<id>": "<query>"\}/],
  [{ old: '{ gone }' }, /cannot run, "old": Cannot query field "gone"/],
])('the manifest %j stops the start, with the cause', async (manifest, message) => {
  await expect(serveWith(manifest)).rejects.toThrow(message);
});

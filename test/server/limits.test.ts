import { gzipSync } from 'node:zlib';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { bearer, post, useDatabase, type Served } from './harness';
import { DOCUMENT_LIMITS, FILTER, heavy, nested, times } from './limit-requests';

const harness = useDatabase();
let server: Served;
let member: { id: string; token: string };
beforeAll(async () => {
  server = await harness.serve();
  member = await harness.member();
});

const CREATE = 'mutation($meta: JSON) { createOneJob(data: { meta: $meta }) { id } }';
const lists = (levels: number) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

const THROUGH_FRAGMENTS: typeof DOCUMENT_LIMITS = [
  [
    'MAX_DEPTH',
    'a selection made of fragments',
    15,
    (n) => ({
      query: `{ posts(take: 0) { ...F2 } } fragment F${n} on ${n % 2 ? 'Comment' : 'Post'} { ... { id } }
        ${times(n - 2, (i) => `fragment F${i + 2} on ${i % 2 ? 'Comment { post' : 'Post { comments'} { ...F${i + 3} } }`)}`,
    }),
  ],
  [
    'MAX_ALIASES',
    'aliases in a fragment that is used twice',
    100,
    (n) => ({
      query: `{ tags { ...F posts { tags { ...F ${times(n - 100, () => 'b: id')} } } } } fragment F on Tag { ${times(50, (i) => `a${i}: id`)} }`,
    }),
  ],
  [
    'MAX_ROOT_FIELDS',
    'root fields in a fragment',
    50,
    (n) => ({ query: `{ ...F } fragment F on Query { ${times(n, (i) => `a${i}: __typename`)} }` }),
  ],
  [
    'MAX_INPUT_DEPTH',
    'a variable inside a literal',
    32,
    (n) => ({ query: CREATE, variables: { meta: nested(n - 1, 'a') } }),
  ],
  ['MAX_INPUT_DEPTH', 'lists in a variable', 32, (n) => ({ query: CREATE, variables: { meta: JSON.parse(lists(n)) } })],
  [
    'MAX_INPUT_DEPTH',
    'lists in a literal',
    32,
    (n) => ({ query: `mutation { createOneJob(data: { meta: ${lists(n)} }) { id } }` }),
  ],
];

test.each([...DOCUMENT_LIMITS, ...THROUGH_FRAGMENTS])(
  '%s: %s passes at %i, and one more runs no SQL',
  async (setting, _, limit, make) => {
    expect((await post(server.url, make(limit), bearer(member.token))).errors).toBeUndefined();
    const before = harness.statements.length;
    const refused = await post(server.url, make(limit + 1), bearer(member.token));
    expect(refused).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      limit: setting,
      status: setting === 'MAX_BODY_BYTES' ? 413 : 200,
    });
    expect(harness.statements).toHaveLength(before);
  },
);

test.each([
  ['one field 50,000 times', `{ ${'tagsCount '.repeat(50_000)} }`, 'MAX_TOKENS'],
  ['a million comments', `${'#\n'.repeat(1_000_000)}{ tagsCount }`, 'MAX_TOKENS'],
  [
    'fragments that double 60 times',
    `{ tags { ...F0 } } fragment F60 on Tag { id } ${times(60, (i) => `fragment F${i} on Tag { ...F${i + 1} ...F${i + 1} }`)}`,
    'MAX_TOKENS',
  ],
  [
    'a long argument in a fragment used often',
    `{ tags { ${'...F '.repeat(100)} } } fragment F on Tag { postsCount(where: { title: { in: [${'"a" '.repeat(200)}] } }) }`,
    'MAX_TOKENS',
  ],
  ['one field 9,000 times, which validation compares in pairs', `{ tags { ${'id '.repeat(9_000)} } }`, undefined],
  ['3,000 nested inline fragments', `{ ${'... {'.repeat(3_000)} tagsCount ${'}'.repeat(3_001)}`, 'MAX_DEPTH'],
  ['9,000 open lists', `{ tags(where: ${'['.repeat(9_000)}`, 'MAX_INPUT_DEPTH'],
  ['a type of 4,000 lists', `query($a: ${'['.repeat(4_000)}Int${']'.repeat(4_000)}) { tagsCount }`, 'MAX_INPUT_DEPTH'],
  [
    'recursive introspection',
    `{ __schema { types { ${'fields { type { ofType { '.repeat(3)} name ${'}'.repeat(12)}`,
    undefined,
  ],
  ['endless ofType', `{ __type(name: "Post") { ${'ofType { '.repeat(30)} name ${'}'.repeat(32)}`, 'MAX_DEPTH'],
])('%s is refused', async (_, query, limit) => {
  expect(await server.ask(query)).toMatchObject({ code: 'LIMIT_EXCEEDED', limit });
});

test('a chain of a thousand fragments overflows no stack', async () => {
  const query = `{ ...F0 } fragment F1000 on Query { __typename } ${times(1_000, (i) => `fragment F${i} on Query { ...F${i + 1} }`)}`;
  expect([undefined, 'LIMIT_EXCEEDED']).toContain((await server.ask(query)).code);
});

test('variables that are very deep or very many are refused before they are parsed', async () => {
  const deepest = `{"query": ${JSON.stringify(CREATE)}, "variables": {"meta": ${lists(200_000)}}}`;
  expect((await post(server.url, deepest)).limit).toBe('MAX_INPUT_DEPTH');
  const { errors } = await server.ask(FILTER, { where: { AND: Array(300_000).fill({}) } });
  expect(errors[0].message).toBe('The limit is 262144 objects and lists in a request.');
  const brackets = '\\"[{'.repeat(300_000);
  expect((await server.ask(FILTER, { where: { title: { equals: brackets } } })).errors).toBeUndefined();
});

test('a compressed body counts at its full size', async () => {
  const body = gzipSync(heavy(6_000_000));
  expect(await post(server.url, body, { 'content-encoding': 'gzip' })).toMatchObject({
    status: 413,
    limit: 'MAX_BODY_BYTES',
  });
});

test('the standard introspection query passes, even under a low limit on depth', async () => {
  const all = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    schemaDescription: true,
    inputValueDeprecation: true,
  };
  const { data } = await (await harness.serve({ MAX_DEPTH: '3' })).ask(getIntrospectionQuery(all));
  expect(buildClientSchema(data).getType('Post')).toBeDefined();
});

describe.each(['0', '1000'])('the size of a response, with COMPILE_AFTER=%s', (COMPILE_AFTER) => {
  const READ = 'query($id: ID!) { post(where: { id: $id }) { content } }';
  const FRAME = JSON.stringify({ data: { post: { content: '' } } }).length;
  let small: Served;
  beforeAll(async () => void (small = await harness.serve({ MAX_RESPONSE_BYTES: '10000', COMPILE_AFTER })));

  async function postWith(content: string) {
    const { id } = await harness.database.prisma.post.create({
      data: { title: 'a', content, published: true, authorId: member.id },
    });
    return { id };
  }

  test('is counted to the byte, escapes and multi-byte characters too', async () => {
    const content = 'é\u0001"'.repeat(100).padEnd(10_000 - FRAME - 700, 'x');
    const { text, errors } = await small.ask(READ, await postWith(content));
    expect([Buffer.byteLength(text.trim()), errors]).toEqual([10_000, undefined]);
    expect(await small.ask(READ, await postWith(`${content}x`))).toMatchObject({
      data: null,
      limit: 'MAX_RESPONSE_BYTES',
    });
  });

  test.each(['content', 'excerpt(length: 5000)'])('stops aliases of %s, with one error and no data', async (field) => {
    const query = `query($id: ID!) { post(where: { id: $id }) { ${times(9, (i) => `a${i}: ${field}`)} } }`;
    const answer = await small.ask(query, await postWith('x'.repeat(2_000)));
    expect(answer).toMatchObject({ data: null, limit: 'MAX_RESPONSE_BYTES', errors: { length: 1 } });
  });

  test.each(['content', 'excerpt(length: 5000)'])(
    'never hides that a mutation ran, for aliases of %s',
    async (field) => {
      const query = `mutation($data: PostCreateInput!) {
      first: createOnePost(data: $data) { title }
      large: createOnePost(data: $data) { ${times(6, (i) => `a${i}: ${field}`)} }
    }`;
      const title = `${field} ${COMPILE_AFTER}`;
      const { data, errors } = await small.ask(query, { data: { title, content: 'x'.repeat(2_000) } }, member.token);
      expect(data.first).toEqual({ title });
      expect(errors).toMatchObject([{ message: expect.stringContaining('The mutation ran'), path: { 0: 'large' } }]);
      expect(await harness.database.prisma.post.count({ where: { title } })).toBe(2);
    },
  );
});

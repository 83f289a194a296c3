import { bearer, post, useDatabase, type Served } from './harness';

const harness = useDatabase();
let apollo: Served;
let compiled: Served;
let kim: { id: string; token: string };
let lee: { id: string; token: string };

beforeAll(async () => {
  apollo = await harness.serve({ COMPILE_AFTER: '1000000' });
  compiled = await harness.serve({ COMPILE_AFTER: '0' });
  [kim, lee] = [await harness.member('Kim'), await harness.member('Lee')];
  for (const [name, { id: authorId }] of Object.entries({ kim, lee })) {
    for (const published of [true, false]) {
      const title = `${name} ${published ? 'public' : 'draft'}`;
      const comments = { create: { body: `on ${title}`, authorId } };
      await harness.database.prisma.post.create({
        data: { title, published, authorId, content: title, meta: { a: [1, null] }, comments },
      });
    }
  }
});

test.each<[string, object?]>([
  ['{ posts { id createdAt meta author { name email } comments(take: 1) { body } commentsCount } }'],
  ['{ feed { __proto__: title constructor: excerpt(length: 3) toJSON: id then: version metaEntries { key value } } }'],
  [
    '{ search(text: "public") { __typename ... on Node { id } ... on Post { title } ... on Comment { post { title } } } }',
  ],
  ['{ postsConnection(first: 1) { totalCount edges { cursor node { title } } pageInfo { hasNextPage } } }'],
  [
    'query($w: PostWhereInput) { posts(where: $w) { title } }',
    { w: { OR: [{ NOT: { createdAt: { lt: '2020-01-01T00:00:00Z' } } }] } },
  ],
  ['query($t: String) { posts(where: { title: { equals: $t } }) { title } }', {}],
  ['query($t: DateTime) { posts(where: { createdAt: { gt: $t } }) { title } }', { t: '2026-01-01T10:00:00' }],
  ['{ postsCount posts { excerpt(length: -1) } }'],
  ['{ posts(take: 100000) { id } users(where: { email: { contains: "a" } }) { id } }'],
  ['mutation($id: ID) { deleteManyPost(where: { id: { equals: $id } }) { count } }', {}],
  ['mutation { createManyTag(data: [{ name: " " }, { name: "" }], atomic: false) { name } }'],
  ['{ nonsense }'],
  ['subscription { activity { __typename } }'],
])('both paths send the same status, headers and bytes for %s', async (query, variables = {}) => {
  for (const token of [undefined, kim.token, 'revoked']) {
    const headers = { ...bearer(token), accept: 'application/graphql-response+json', 'x-request-id': 'same' };
    const [first, second] = await Promise.all(
      [apollo, compiled].map(async ({ url }) => {
        const answer = await post(url, { query, variables }, headers);
        return {
          status: answer.status,
          text: answer.text,
          headers: { ...Object.fromEntries(answer.headers), date: '' },
        };
      }),
    );
    expect(first.text).not.toContain('INTERNAL_SERVER_ERROR');
    expect(second).toEqual(first);
  }
});

test('a JSON value keeps a key named __proto__ on both paths', async () => {
  const meta = '{"__proto__":{"a":1}}';
  const body = `{"query": "mutation($m: JSON) { createOneJob(data: { meta: $m }) { meta } }", "variables": {"m": ${meta}}}`;
  for (const { url } of [apollo, compiled]) expect((await post(url, body, bearer(kim.token))).text).toContain(meta);
});

test('concurrent runs of one compiled operation share neither viewers nor variables', async () => {
  const query = `query($text: String, $bodies: Boolean!) {
    me { name }
    posts(where: { title: { contains: $text } }, orderBy: { title: asc }) {
      title
      comments(where: { body: { contains: $text } }) @include(if: $bodies) { body }
    }
  }`;
  const viewers = [
    { name: undefined, token: undefined },
    { name: 'Kim', ...kim },
    { name: 'Lee', ...lee },
  ];
  const cases = viewers.flatMap((viewer) =>
    ['draft', 'kim', undefined, 'public'].flatMap((text) => [true, false].map((bodies) => ({ viewer, text, bodies }))),
  );
  await Promise.all(
    [...cases, ...cases.toReversed()].map(async ({ viewer: { name, token }, text, bodies }) => {
      const posts = ['kim draft', 'kim public', 'lee draft', 'lee public']
        .filter((title) => title.endsWith('public') || title === `${name?.toLowerCase()} draft`)
        .filter((title) => title.includes(text ?? ''))
        .map((title) => ({ title, ...(bodies && { comments: [{ body: `on ${title}` }] }) }));
      expect((await compiled.ask(query, { text, bodies }, token)).data).toEqual({ me: name ? { name } : null, posts });
    }),
  );
});

test('the operations of one document keep their own plans and paths', async () => {
  const query = 'query A($n: Int) { posts(take: $n) { title } } query B($n: Int) { tags(skip: $n) { name } }';
  const run = (operationName: string | undefined, n: unknown) =>
    post(compiled.url, { query, operationName, variables: { n } });
  expect((await run('A', 0)).data).toEqual({ posts: [] });
  expect((await run('B', 0)).data).toEqual({ tags: [] });
  expect((await run('B', 'x')).problems[0].path).toEqual(['skip']);
  expect((await run(undefined, 0)).code).toBe('BAD_USER_INPUT');
});

import { extendInputType, extendType } from 'nexus';
import { ancestorsOf } from '../../src/planner/ancestors';
import { addPosts, pluck, UNKNOWN_ID } from '../support/content';
import { addToSchema } from '../support/parts';
import { useTestServer, type TestUser } from '../support/server';

addToSchema(
  extendType({
    type: 'Comment',
    definition: (t: any) =>
      t.field('above', {
        type: 'JSON',
        needs: [],
        resolve: (_: any, __: any, ___: any, info: any) => ancestorsOf(info),
      }),
  }),
  extendInputType({
    type: 'PostWhereInput',
    definition: (t: any) =>
      t.boolean('isDiscussed', { toPrisma: (wanted: boolean) => ({ comments: { [wanted ? 'some' : 'none']: {} } }) }),
  }),
);

const server = useTestServer();
let kim: TestUser;

const addPost = (data: object) =>
  server.prisma.post.create({ data: { title: 't', published: true, authorId: kim.id, ...data } });

beforeEach(async () => {
  await server.clear();
  kim = await server.signUp('Kim');
});

describe('connections', () => {
  const QUERY = `query($orderBy: [PostOrderByInput!], $first: Int, $after: String, $last: Int, $before: String) {
    postsConnection(orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before) {
      edges { cursor node { title } } pageInfo { hasNextPage hasPreviousPage endCursor }
    }
  }`;
  const page = async (variables: object) => (await server.data(QUERY, variables)).postsConnection;

  test('after and before bound a stretch', async () => {
    await addPosts(server, kim.id, 5, 0);
    const cursors = pluck((await page({})).edges, 'cursor');
    const { edges, pageInfo } = await page({ after: cursors[0], before: cursors[4], last: 2 });
    expect(pluck(edges, 'node')).toEqual([{ title: 'post 2' }, { title: 'post 3' }]);
    expect(pageInfo).toMatchObject({ hasNextPage: true, hasPreviousPage: true });
    expect(await page({ first: 0 })).toEqual({
      edges: [],
      pageInfo: { hasNextPage: true, hasPreviousPage: false, endCursor: null },
    });
  });

  test('a malformed cursor, or one from another order, is BAD_USER_INPUT', async () => {
    await addPosts(server, kim.id, 1, 0);
    const { endCursor } = (await page({})).pageInfo;
    const [stamp] = JSON.parse(Buffer.from(endCursor, 'base64url').toString());
    const forged = [[stamp], [stamp, 'x'], [stamp, null], [stamp, { gt: '' }], [stamp, UNKNOWN_ID, 1], {}].map(
      (value) => Buffer.from(JSON.stringify(value)).toString('base64url'),
    );
    for (const after of ['', '!', endCursor.slice(0, -4), ...forged]) {
      expect(await server.error(QUERY, { after })).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringMatching(/^after: This is not a cursor/),
      });
    }
    expect((await server.error(QUERY, { before: endCursor, orderBy: [{ id: 'desc' }] })).message).toMatch(
      /^before: This cursor comes from another order/,
    );
    expect((await server.error(QUERY, { first: 1, last: 1 })).message).toBe('last: Give first or last, not both.');
  });

  test('totalCount costs nothing unless selected', async () => {
    expect((await server.sqlOf(() => page({}))).join()).not.toContain('COUNT');
  });
});

test('node finds a record of any type, planned through fragments', async () => {
  const [post] = await addPosts(server, kim.id, 1, 1);
  const tag = await server.prisma.tag.create({ data: { name: 'x' } });
  const node = async (id: string) =>
    (
      await server.data(
        'query($id: ID!) { node(id: $id) { __typename id ... on Post { comments { body } } ... on Tag { name } } }',
        { id },
      )
    ).node;
  expect(await node(post!.id)).toEqual({ __typename: 'Post', id: post!.id, comments: [{ body: 'c0' }] });
  expect(await node(tag.id)).toEqual({ __typename: 'Tag', id: tag.id, name: 'x' });
  expect(await node(UNKNOWN_ID)).toBeNull();
});

test('aggregates and groups', async () => {
  const job = await server.prisma.job.create({ data: { ownerId: kim.id } });
  const rows = [
    ['a', 1, job.id],
    ['b', 2_147_483_647, job.id],
    ['c', 2, null],
  ] as const;
  await server.prisma.selection.createMany({
    data: rows.map(([question, position, jobId]) => ({ question, position, jobId, ownerId: kim.id })),
  });
  const query = `{
    all: selectionsAggregate { _count _min { question position } _max { question } _sum { position } }
    none: selectionsAggregate(where: {OR: []}) { _count _avg { position } _max { createdAt } _min { __typename } }
    selectionsGroupBy(by: jobId, where: {question: {not: {equals: "b"}}}) { jobId _count _avg { position } }
  }`;
  expect(await server.data(query, {}, kim.token)).toEqual({
    all: {
      _count: 3,
      _min: { question: 'a', position: 1 },
      _max: { question: 'c' },
      _sum: { position: 2_147_483_650 },
    },
    none: {
      _count: 0,
      _avg: { position: null },
      _max: { createdAt: null },
      _min: { __typename: 'SelectionMinAggregate' },
    },
    selectionsGroupBy: [
      { jobId: job.id, _count: 1, _avg: { position: 1 } },
      { jobId: null, _count: 1, _avg: { position: 2 } },
    ],
  });
});

test('search finds every word in any case and column, newest first', async () => {
  const post = await addPost({ title: 'Red fox', content: 'jumps 100%' });
  await addPost({ title: 'Red fox', published: false });
  await server.prisma.comment.create({ data: { body: 'a FOX, reddish', postId: post.id, authorId: kim.id } });
  await server.prisma.job.create({ data: { title: 'Fox', example: 'red 1000', status: 'OPEN', ownerId: kim.id } });
  const search = async (text: string, take?: number) =>
    (
      await server.data(
        'query($text: String!, $take: Int) { search(text: $text, take: $take) { __typename ... on Comment { post { title } } } }',
        { text, take },
      )
    ).search;
  expect(await search('fox red')).toEqual([
    { __typename: 'Job' },
    { __typename: 'Comment', post: { title: 'Red fox' } },
    { __typename: 'Post' },
  ]);
  expect(await search('fox', 1)).toEqual([{ __typename: 'Job' }]);
  expect(await search('100%')).toEqual([{ __typename: 'Post' }]);
});

describe('computed fields', () => {
  test.each([
    ['plain text', 5, 'plain'],
    ['short', 200, 'short'],
    ['abc', 0, ''],
    ['a👩‍👩‍👧b', 2, 'a👩‍👩‍👧'],
    ['🇸🇪🇳🇴', 1, '🇸🇪'],
    ['cafe\u0301s', 4, 'cafe\u0301'],
    ['a\r\nb', 2, 'a\r\n'],
    [`a${'🇸🇪'.repeat(400)}`, 301, `a${'🇸🇪'.repeat(300)}`],
    [`e${'\u0301'.repeat(2_000)}x`, 1, `e${'\u0301'.repeat(2_000)}`],
    [null, 5, null],
  ])('excerpt %#', async (content, length, excerpt) => {
    await addPost({ content });
    expect(await server.data(`{ posts { excerpt(length: ${length}) } }`)).toEqual({ posts: [{ excerpt }] });
  });

  test('a negative length is reported once', async () => {
    await addPosts(server, kim.id, 3, 0);
    expect((await server.error('{ posts { excerpt(length: -1) } }')).message).toBe('length: This cannot be negative.');
  });

  test('they load the columns they need, and no others', async () => {
    await addPost({ meta: { b: [1], a: null } });
    await addPost({ meta: ['not', 'a', 'map'] });
    const sql = await server.sqlOf(async () => {
      expect(
        (
          await server.data(
            '{ posts { metaEntries { key value } b: metaValue(key: "b") c: metaValue(key: "constructor") } }',
          )
        ).posts,
      ).toEqual([
        {
          metaEntries: [
            { key: 'a', value: null },
            { key: 'b', value: [1] },
          ],
          b: [1],
          c: null,
        },
        { metaEntries: [], b: null, c: null },
      ]);
    });
    expect(sql).toEqual([expect.not.stringContaining('"content"')]);
  });

  test('a resolver reads the arguments of its ancestors, as literals or variables', async () => {
    await addPosts(server, kim.id, 1, 1);
    const query = `query($take: Int) { found: search(text: "post") { ... on Job { id } ...P } }
      fragment P on Post { x: comments(take: $take) { above } }`;
    expect((await server.data(query, { take: 7 })).found[0].x[0].above).toEqual([
      { fieldName: 'comments', args: { take: 7 } },
      { fieldName: 'search', args: { text: 'post', take: 20 } },
    ]);
  });
});

test('a field added to a generated filter works at any depth', async () => {
  await addPosts(server, kim.id, 1, 1);
  await addPost({ title: 'quiet' });
  expect(
    await server.data(
      '{ posts(where: {isDiscussed: true}) { title } users { posts(where: {NOT: {isDiscussed: true}}) { title } } }',
    ),
  ).toEqual({
    posts: [{ title: 'post 0' }],
    users: [{ posts: [{ title: 'quiet' }] }],
  });
});

describe('charts', () => {
  const chart = async (field: string, token?: string) =>
    Object.values<any>(await server.data(`{ ${field} { labels values series { name values } } }`, {}, token))[0];

  test('by day, with empty days filled in', async () => {
    for (const time of [
      '02-27T23:59:59.999',
      '02-28T00:00:00',
      '02-28T23:59:59.999',
      '03-02T23:00:00',
      '03-03T00:00:00',
    ])
      await addPost({ createdAt: `2026-${time}Z` });
    await addPost({ createdAt: '2026-03-02T01:00:00Z', published: false });
    const range = 'metric: POSTS_PER_DAY, days: 3, until: "2026-03-02T05:00:00Z"';
    expect(await chart(`barChart(${range})`, kim.token)).toEqual({
      labels: ['2026-02-28', '2026-03-01', '2026-03-02'],
      values: [2, 0, 2],
      series: [
        { name: 'published', values: [2, 0, 1] },
        { name: 'draft', values: [0, 0, 1] },
      ],
    });
    expect((await chart(`lineChart(${range}, cumulative: true)`)).values).toEqual([2, 2, 3]);
    expect((await chart(`pieChart(${range})`)).labels).toEqual(['2026-02-28', '2026-03-02']);
    expect((await server.error('{ lineChart(metric: JOBS_PER_DAY, days: 367) { labels } }')).message).toBe(
      'days: From 1 to 366.',
    );
  });

  test('up to today by default', async () => {
    await addPosts(server, kim.id, 1, 3);
    const { values } = await chart('lineChart(metric: COMMENTS_PER_DAY)');
    expect([values.length, values.at(-1) + values.at(-2)]).toEqual([30, 3]);
  });

  test('by tag and by status, counting what the viewer can read', async () => {
    const tagged = (...names: string[]) => ({
      connectOrCreate: names.map((name) => ({ where: { name }, create: { name } })),
    });
    await addPost({ tags: tagged('rare', 'common') });
    await addPost({ tags: tagged('common') });
    await addPost({ tags: tagged('secret', 'rare'), published: false });
    await server.prisma.job.createMany({
      data: (['DRAFT', 'OPEN', 'OPEN'] as const).map((status) => ({ status, ownerId: kim.id })),
    });
    expect(await chart('pieChart(metric: POSTS_BY_TAG)')).toMatchObject({ labels: ['common', 'rare'], values: [2, 1] });
    expect(await chart('pieChart(metric: POSTS_BY_TAG, take: 2)', kim.token)).toMatchObject({
      labels: ['common', 'rare'],
      values: [2, 2],
    });
    expect(await chart('barChart(metric: JOBS_BY_STATUS)')).toMatchObject({
      labels: ['DRAFT', 'OPEN', 'CLOSED'],
      values: [0, 2, 0],
    });
  });
});

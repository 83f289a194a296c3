import { objectType, queryField } from 'nexus';
import { addPosts, pluck } from '../support/content';
import { addToSchema } from '../support/parts';
import { useTestServer, type TestUser } from '../support/server';

const listOf = (name: string, type: string, resolve: (db: any) => unknown) =>
  queryField((t: any) => t.list.field(name, { type, resolve: (_: unknown, __: unknown, ctx: any) => resolve(ctx.db) }));

const LAST_THREE = { where: { body: { not: 'c3' } }, orderBy: { body: 'desc' }, take: 3 };

addToSchema(
  listOf('narrowed', 'Post', (db) => db.post.findMany({ include: { comments: LAST_THREE } })),
  listOf('titleless', 'Post', (db) => db.post.findMany({ select: { id: true } })),
  objectType({ name: 'Card', definition: (t: any) => t.field('post', { type: 'Post', resolve: (post: any) => post }) }),
  listOf('cards', 'Card', (db) => db.post.findMany({ include: { comments: LAST_THREE } })),
  listOf('bare', 'Post', (db) => db.post.findMany()),
  listOf('mixed', 'Post', async (db) => {
    const [first, ...rest] = await db.post.findMany();
    return [{ ...first, comments: [] }, ...rest];
  }),
  listOf('deep', 'User', (db) =>
    db.user.findMany({ include: { posts: { take: 2, include: { comments: { take: -1 } } } } }),
  ),
  listOf('idsOnly', 'Post', (db) => db.post.findMany({ include: { comments: { take: 2, select: { id: true } } } })),
  listOf('firstTag', 'Post', (db) => db.post.findMany({ include: { tags: { take: 1 } } })),
  listOf('withOpenJob', 'Selection', (db) =>
    db.selection.findMany({ include: { job: { where: { status: 'OPEN' } } } }),
  ),
);

const server = useTestServer();
let kim: TestUser;
let postIds: string[];

beforeAll(async () => {
  kim = await server.signUp('Kim');
  postIds = pluck(await addPosts(server, kim.id, 3, 6), 'id');
});

async function bodies(args: string, field = 'narrowed') {
  const data = await server.data(`{ ${field} { comments${args} { body } } }`);
  return pluck(data[field][1].comments, 'body');
}

test('feed gives each post only its first comment, newest post first', async () => {
  const { feed } = await server.data('{ feed(take: 2) { title commentsCount comments { body author { name } } } }');
  const comments = [{ body: 'c0', author: { name: 'Kim' } }];
  expect(feed).toEqual([2, 1].map((n) => ({ title: `post ${n}`, commentsCount: 1, comments })));
});

test.each([
  ['', ['c5', 'c4', 'c2']],
  ['(take: 10)', ['c5', 'c4', 'c2']],
  ['(take: 1, skip: 1)', ['c4']],
  ['(take: -2)', ['c4', 'c2']],
  ['(where: {body: {in: ["c0", "c2", "c3", "c5"]}})', ['c5', 'c2']],
  ['(where: {body: {equals: "c0"}})', []],
  ['(orderBy: {body: asc}, take: 2)', ['c2', 'c4']],
  ['(distinct: authorId)', ['c5']],
  ['(distinct: authorId, orderBy: {body: asc})', ['c2']],
])("the caller's arguments narrow within the resolver's rows: comments%s", async (args, expected) => {
  expect(await bodies(args)).toEqual(expected);
});

test('a list cursor is a place in those rows', async () => {
  const { id } = await server.prisma.comment.findFirstOrThrow({ where: { postId: postIds[1], body: 'c4' } });
  expect(await bodies(`(cursor: {id: "${id}"})`)).toEqual(['c4', 'c2']);
  expect(await bodies(`(cursor: {id: "${id}"}, take: -5)`)).toEqual(['c5', 'c4']);
  expect(await bodies(`(cursor: {id: "${id}"}, orderBy: {body: asc})`)).toEqual(['c4', 'c5']);
});

test.each([
  [undefined, ['c5', 'c4', 'c2']],
  [[{ body: 'asc' }], ['c2', 'c4', 'c5']],
])('the count and the connection agree with them, ordered by %j', async (orderBy, expected) => {
  const query = `query($after: String, $orderBy: [CommentOrderByInput!]) { narrowed {
    commentsCount some: commentsCount(where: {body: {lt: "c5"}})
    commentsConnection(first: 2, after: $after, orderBy: $orderBy) { totalCount nodes { body } pageInfo { endCursor hasNextPage } }
  } }`;
  const [first] = (await server.data(query, { orderBy })).narrowed;
  expect(first).toMatchObject({
    commentsCount: 3,
    some: 2,
    commentsConnection: { totalCount: 3, pageInfo: { hasNextPage: true } },
  });
  const [second] = (await server.data(query, { orderBy, after: first.commentsConnection.pageInfo.endCursor })).narrowed;
  expect(pluck([...first.commentsConnection.nodes, ...second.commentsConnection.nodes], 'body')).toEqual(expected);
  expect(second.commentsConnection.pageInfo.hasNextPage).toBe(false);
});

test('nothing is refetched, and deeper selections load in one batch', async () => {
  expect(await server.sqlOf(() => bodies(''))).toHaveLength(1);
  const deeper = '{ narrowed { comments { author { name } post { comments { id } } } } }';
  expect(await server.sqlOf(() => server.data(deeper))).toHaveLength(2);
  expect((await server.data(deeper)).narrowed[0].comments[0].post.comments).toHaveLength(6);
});

test('a relation that the resolver did not load comes in one batch', async () => {
  expect(await server.sqlOf(async () => expect(await bodies('(take: -1)', 'bare')).toEqual(['c5']))).toHaveLength(2);
});

test('each parent is treated on its own', async () => {
  const { mixed } = await server.data('{ mixed { commentsCount comments(take: 2) { body } } }');
  expect(mixed.map((post: any) => [post.commentsCount, post.comments.length])).toEqual([
    [0, 0],
    [6, 2],
    [6, 2],
  ]);
});

test('an include within an include holds too, whatever the caller does above it', async () => {
  const { deep } = await server.data(
    '{ deep { posts(orderBy: {title: desc}, where: {published: {equals: true}}) { title comments { body } } } }',
  );
  expect(deep[0].posts).toEqual([1, 0].map((n) => ({ title: `post ${n}`, comments: [{ body: 'c5' }] })));
});

test('columns that the resolver left out are filled in', async () => {
  expect(await bodies('', 'idsOnly')).toEqual(['c0', 'c1']);
  expect(pluck((await server.data('{ titleless { title } }')).titleless, 'title')).toEqual([
    'post 0',
    'post 1',
    'post 2',
  ]);
});

test('rows inside a hand-written type are batched and narrowed alike', async () => {
  const sql = await server.sqlOf(async () => {
    const { cards } = await server.data(
      '{ cards { post { commentsCount author { name } comments(take: 1) { body author { name } } } } }',
    );
    const author = { name: 'Kim' };
    expect(cards).toEqual(Array(3).fill({ post: { commentsCount: 3, author, comments: [{ body: 'c5', author }] } }));
  });
  expect(sql).toHaveLength(3);
});

test("on a many-to-many relation, one parent's rows do not widen another's", async () => {
  await server.prisma.tag.create({ data: { name: 'a', posts: { connect: { id: postIds[0] } } } });
  await server.prisma.tag.create({ data: { name: 'b', posts: { connect: postIds.map((id) => ({ id })) } } });
  const { firstTag } = await server.data(
    '{ firstTag { tags(where: {name: {in: ["a", "b"]}}, orderBy: {name: desc}) { name } } }',
  );
  expect(firstTag.map((post: any) => pluck(post.tags, 'name'))).toEqual([['a'], ['b'], ['b']]);
});

test('a single relation that the resolver filtered out stays null', async () => {
  for (const status of ['OPEN', 'CLOSED'] as const) {
    await server.prisma.job.create({
      data: { status, ownerId: kim.id, selections: { create: { question: 'q', ownerId: kim.id } } },
    });
  }
  expect(await server.data('{ withOpenJob { job { status owner { name } } } }')).toEqual({
    withOpenJob: [{ job: { status: 'OPEN', owner: { name: 'Kim' } } }, { job: null }],
  });
});

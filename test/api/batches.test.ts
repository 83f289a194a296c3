import { addPosts, pluck, UNKNOWN_ID } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';

const server = useTestServer();
let kim: TestUser;

const CREATE_MANY =
  'mutation($data: [PostCreateInput!]!, $atomic: Boolean) { createManyPost(data: $data, atomic: $atomic) { title commentsCount tags { name } } }';

const items = (count: number): any[] =>
  Array.from({ length: count }, (_, index) => ({
    title: `post ${index}`,
    comments: { create: [{ body: 'c' }] },
    tags: { connectOrCreate: [{ where: { name: `t${index % 3}` }, create: { name: `t${index % 3}` } }] },
  }));

beforeEach(async () => {
  await server.clear();
  kim = await server.signUp('Kim');
});

test('createMany takes nested writes, in statements that do not grow with the items', async () => {
  const few = await server.sqlOf(() => server.data(CREATE_MANY, { data: items(3) }, kim.token));
  await server.prisma.tag.deleteMany();
  const many = await server.sqlOf(async () => {
    const { createManyPost } = await server.data(CREATE_MANY, { data: items(100) }, kim.token);
    expect(createManyPost).toEqual(
      items(100).map(({ title }, index) => ({ title, commentsCount: 1, tags: [{ name: `t${index % 3}` }] })),
    );
  });
  expect(many).toHaveLength(few.length);
  expect(await server.data(CREATE_MANY, { data: [] }, kim.token)).toEqual({ createManyPost: [] });
});

describe('a batch of 1,000 with three bad items', () => {
  const data = items(1_000);
  data[7].comments.create.push({ body: ' ' });
  data[500].tags.connect = [{ id: UNKNOWN_ID }];
  data[999].tags = { create: [{ name: 'fresh' }, { name: 't0' }] };

  test('stores 997 and reports three', async () => {
    const answer = await server.request(CREATE_MANY, { data, atomic: false }, kim.token);
    const expected = data.map(({ title }, index) => ([7, 500, 999].includes(index) ? null : title));
    expect(answer.data.createManyPost.map((post: any) => post && post.title)).toEqual(expected);
    expect(answer.errors).toMatchObject([
      {
        path: ['createManyPost', 7],
        extensions: {
          code: 'BAD_USER_INPUT',
          index: 7,
          validationErrors: [{ path: ['data', 7, 'comments', 'create', 1, 'body'] }],
        },
      },
      {
        path: ['createManyPost', 500],
        extensions: {
          code: 'NOT_FOUND',
          index: 500,
          validationErrors: [{ path: ['data', 500, 'tags', 'connect', 0] }],
        },
      },
      {
        path: ['createManyPost', 999],
        extensions: {
          code: 'CONFLICT',
          index: 999,
          validationErrors: [{ path: ['data', 999, 'tags', 'create', 1, 'name'] }],
        },
      },
    ]);
    expect(pluck(await server.prisma.post.findMany({ orderBy: { id: 'asc' } }), 'title')).toEqual(
      expected.filter(Boolean),
    );
    expect([await server.prisma.comment.count(), await server.prisma.tag.count()]).toEqual([997, 3]);
  });

  test('stores none by default', async () => {
    expect((await server.error(CREATE_MANY, { data: data.slice(8) }, kim.token)).code).toMatch(/NOT_FOUND|CONFLICT/);
    expect([await server.prisma.post.count(), await server.prisma.tag.count()]).toEqual([0, 0]);
  });
});

test('updateMany and deleteMany count the rows they change', async () => {
  await addPosts(server, kim.id, 12, 1);
  const where = '{title: {startsWith: "post 1"}}';
  expect(
    await server.data(
      `mutation {
      updateManyPost(where: ${where}, data: {content: "x"}) { count }
      deleteManyComment(where: {post: {is: {content: {equals: "x"}}}}) { count }
      none: deleteManyPost(where: {OR: []}) { count }
    }`,
      {},
      kim.token,
    ),
  ).toEqual({ updateManyPost: { count: 3 }, deleteManyComment: { count: 3 }, none: { count: 0 } });
});

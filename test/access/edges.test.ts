import { add, codeOf, id, named, peopledWorld, useWorld } from './support/world';

const { server, load, snapshot, ask } = useWorld({ MAX_ROWS: '250' });

beforeEach(async () => {
  const world = peopledWorld();
  add(world, 'Post', 'first', { authorId: id('owner') });
  add(world, 'Post', 'second', { authorId: id('owner') });
  add(world, 'Comment', 'comment', { authorId: id('owner'), postId: id('first') });
  add(world, 'Job', 'job', { ownerId: id('other') });
  add(world, 'Selection', 'question', { ownerId: id('owner'), jobId: id('job') });
  await load(world);
});

// Prisma answers a statement with too many parameters by running it once for each part of its lists.
describe('a filter with more values than one statement takes', () => {
  const unused = (list: number) =>
    Array.from({ length: 9_000 }, (_, n) => `0000000${list}-0000-7000-8000-${String(n).padStart(12, '0')}`);
  const lists = [[id('first'), ...unused(1)], unused(2), unused(3), unused(4)];
  const onlyFirst = { OR: lists.map((ids) => ({ id: { in: ids } })) };
  const withFirst = { OR: [{ title: { equals: 'first' } }, ...onlyFirst.OR] };

  /** Either answer keeps the promise: the right one, or a refusal that leaves everything as it was. */
  async function expectRightOrRefused(query: string, where: object, data: object, titlesAfter: string[]) {
    const before = await snapshot();
    const answer = await ask('owner', query, { where });
    const after = await snapshot();
    if (codeOf(answer) === 'LIMIT_EXCEEDED') return expect(after).toEqual(before);
    expect({ ...answer, titles: after.Post.map(({ title }) => title).sort() }).toEqual({ data, titles: titlesAfter });
  }

  test('deleteMany spares the rows that it excludes', () =>
    expectRightOrRefused(
      'mutation ($where: PostWhereInput!) { deleteManyPost(where: $where) { count } }',
      { NOT: [onlyFirst] },
      { deleteManyPost: { count: 1 } },
      ['first'],
    ));

  test('updateMany changes each row once', () =>
    expectRightOrRefused(
      'mutation ($where: PostWhereInput!) { updateManyPost(where: $where, data: {content: "x"}) { count } }',
      withFirst,
      { updateManyPost: { count: 1 } },
      ['first', 'second'],
    ));

  test('a delete just below the limit is one statement', () =>
    expectRightOrRefused(
      'mutation ($where: PostWhereInput!) { deleteManyPost(where: $where) { count } }',
      { NOT: lists.map((ids) => ({ id: { in: ids.slice(0, 7_990) } })) },
      { deleteManyPost: { count: 1 } },
      ['first'],
    ));

  test.each(['', 'distinct: id,'])('two relations that pass the limit only together (%s)', (distinct) =>
    expectRightOrRefused(
      `query ($where: PostWhereInput) { user(where: {id: "${id('owner')}"}) {
        posts(${distinct} where: $where) { title }
        comments(${distinct} where: {post: {is: $where}}) { body }
      } }`,
      { OR: onlyFirst.OR.slice(0, 2).reverse() },
      { user: { posts: [{ title: 'first' }], comments: [{ body: 'comment' }] } },
      ['first', 'second'],
    ),
  );

  test('an aggregate counts each row once', () =>
    expectRightOrRefused(
      'query ($where: PostWhereInput) { postsAggregate(where: $where) { _count } }',
      { NOT: [onlyFirst] },
      { postsAggregate: { _count: 1 } },
      ['first', 'second'],
    ));
});

test('hidden rows do not count against the row limit', async () => {
  const world = peopledWorld();
  for (let n = 0; n < 260; n += 1) {
    add(world, 'Post', `draft ${n}`, { authorId: id('owner'), published: false });
    add(world, 'Comment', `note ${n}`, { authorId: id('owner'), postId: id('draft 0') });
  }
  await load(world);
  for (const query of [
    '{ users { posts(take: 1000) { id } } }',
    '{ users { comments(distinct: body, take: 1000) { id } } }',
    '{ posts(distinct: title, take: 1000) { id } }',
    '{ postsGroupBy(by: title) { _count } }',
  ]) {
    expect([query, codeOf(await ask('owner', query))]).toEqual([query, 'LIMIT_EXCEEDED']);
    expect([query, codeOf(await ask('other', query))]).toEqual([query, undefined]);
  }
});

test('the repeat of a delete shows nothing more of a row that has since been hidden', async () => {
  const remove = (selection: string) =>
    ask('owner', `mutation { deleteOneSelection(where: {id: "${id('question')}"}, idempotencyKey: "k") ${selection} }`);
  expect(named(await remove('{ job { id } }'))).toEqual({ data: { deleteOneSelection: { job: { id: 'job' } } } });
  await server.prisma.job.updateMany({ data: { status: 'DRAFT' } });
  expect((await remove('{ job { title } }')).data.deleteOneSelection?.job ?? null).toBeNull();
});

test('a sign-up that fails on its selection makes no account', async () => {
  const before = await snapshot();
  const query = 'mutation { signUp(email: "a@b.c", password: "12345678") { token user { posts(take: 5000) { id } } } }';
  expect(codeOf(await ask('anonymous', query))).toBe('LIMIT_EXCEEDED');
  expect(await snapshot()).toEqual(before);
});

test('a chart that starts before the year 1 blames its own argument', async () => {
  const { errors } = await ask(
    'owner',
    '{ barChart(metric: POSTS_PER_DAY, until: "0001-01-01T00:00:00Z") { values } }',
  );
  expect(errors?.[0].extensions).toMatchObject({ code: 'BAD_USER_INPUT', validationErrors: [{ path: ['until'] }] });
});

import { pluck } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';

const server = useTestServer();
let kim: TestUser;
let lee: TestUser;

beforeEach(async () => {
  await server.clear();
  [kim, lee] = [await server.signUp('kim'), await server.signUp('Lee')];
});

const addPost = (title: string, more: object = {}) =>
  server.prisma.post.create({ data: { title, published: true, authorId: kim.id, ...more } });
const titles = async (args: string, token?: string) =>
  pluck((await server.data(`{ posts(${args}) { title } }`, {}, token)).posts, 'title');

describe('a JSON filter', () => {
  beforeEach(async () => {
    const metas = {
      small: { size: { cm: 3 } },
      big: { size: { cm: 10 }, tags: ['a', 'b'] },
      text: { size: { cm: 'Tall_1' } },
      null: { size: { cm: null } },
      missing: {},
      none: undefined,
    };
    for (const [title, meta] of Object.entries(metas)) await addPost(title, { meta });
  });

  test.each([
    ['gt: 5', 'big'],
    ['gte: 3, lt: 10', 'small'],
    ['not: {gt: 5}', 'small'],
    ['equals: 3', 'small'],
    ['not: {equals: 3}', 'big text null'],
    ['equals: null', 'null'],
    ['exists: false', 'missing none'],
    ['string_contains: "l_"', 'text'],
    ['string_contains: "a_"', ''],
    ['string_starts_with: "tall", mode: insensitive', 'text'],
    ['string_ends_with: "0"', ''],
  ])('at a path: %s', async (condition, expected) => {
    expect((await titles(`where: {meta: {path: ["size", "cm"], ${condition}}}`)).join(' ')).toBe(expected);
  });

  test.each([
    ['equals: null', 'none'],
    ['path: ["tags"], array_contains: ["b"]', 'big'],
    ['path: ["tags", "0"], equals: "a"', 'big'],
    [`path: ["size,cm}') OR true --", "\\""], exists: true`, ''],
  ])('%s', async (filter, expected) => {
    expect((await titles(`where: {meta: {${filter}}}`)).join(' ')).toBe(expected);
  });

  test('names the rows of a bulk write, unless a variable is missing from it', async () => {
    const mutation =
      'mutation($cm: JSON) { deleteManyPost(where: {meta: {path: ["size"], not: {equals: {cm: $cm}}}}) { count } }';
    expect((await server.error(mutation, {}, kim.token)).message).toContain('needs its variable $cm');
    expect(await server.data(mutation, { cm: 3 }, kim.token)).toEqual({ deleteManyPost: { count: 3 } });
    expect(await titles('take: 9')).toEqual(['small', 'missing', 'none']);
  });
});

test('a stored number that a double cannot hold is returned digit for digit', async () => {
  await addPost('t');
  await server.sql(`UPDATE "Post" SET meta = '{"order": 912345678901234567}'`);
  for (const selection of ['meta', 'metaValue(key: "order")']) {
    for (let round = 0; round < 5; round++) {
      const response = await fetch(server.url, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query: `{ posts { ${selection} } }` }),
      });
      expect(await response.text()).toMatch(/: ?912345678901234567\}/);
    }
  }
});

test('an order without case holds across pages', async () => {
  for (const title of ['b', 'A', 'B', 'a', 'C']) await addPost(title);
  expect(await titles('orderBy: {title: desc_insensitive}')).toEqual(['C', 'b', 'B', 'A', 'a']);
  const query =
    'query($after: String) { page: postsConnection(orderBy: {title: asc_insensitive}, first: 3, after: $after) { nodes { title } pageInfo { endCursor } } }';
  const { page } = await server.data(query);
  const { page: next } = await server.data(query, { after: page.pageInfo.endCursor });
  expect(pluck([...page.nodes, ...next.nodes], 'title')).toEqual(['A', 'a', 'b', 'B', 'C']);
  expect((await server.error('{ posts(orderBy: {version: asc_insensitive}) { id } }')).message).toContain('Only text');
});

test('the authors with most comments are one request, which counts what the viewer reads', async () => {
  const [open, draft] = [await addPost('open'), await addPost('draft', { published: false })];
  const comments = [
    [lee, open],
    [lee, open],
    [kim, open],
    [kim, draft],
    [kim, draft],
  ];
  await server.prisma.comment.createMany({
    data: comments.map(([user, post], n) => ({ body: `c${n}`, authorId: user.id, postId: post.id })),
  });
  const query = `{
    top: commentsGroupBy(by: authorId, orderBy: {_count: {_all: desc}}, take: 1) { authorId _count }
    rest: commentsGroupBy(by: authorId, orderBy: {_max: {body: desc}}, skip: 1) { _max { body } }
    busy: commentsGroupBy(by: authorId, having: {id: {_count: {gte: 2}}}) { authorId }
    users(orderBy: {comments: {_count: desc}}) { name commentsAggregate(where: {body: {gt: "c0"}}) { _count _max { body } } }
  }`;
  const user = (name: string, _count: number, body: string) => ({
    name,
    commentsAggregate: { _count, _max: { body } },
  });
  expect(await server.data(query)).toEqual({
    top: [{ authorId: lee.id, _count: 2 }],
    rest: [{ _max: { body: 'c1' } }],
    busy: [{ authorId: lee.id }],
    users: [user('Lee', 1, 'c1'), user('kim', 1, 'c2')],
  });
  expect(await server.data(query, {}, kim.token)).toMatchObject({
    top: [{ authorId: kim.id, _count: 3 }],
    users: [user('kim', 3, 'c4'), { name: 'Lee' }],
  });
  expect(await server.data('{ feed { commentsAggregate { _count _max { body } } } }')).toEqual({
    feed: [{ commentsAggregate: { _count: 1, _max: { body: 'c0' } } }],
  });
  expect((await server.error('{ commentsGroupBy(by: authorId, orderBy: {body: asc}) { _count } }')).message).toContain(
    'not in `by`',
  );
});

describe('a single relation', () => {
  let jobs: string[];
  const jobIds = async () => pluck(await server.prisma.selection.findMany({ orderBy: { position: 'asc' } }), 'jobId');
  const move = (job: string) =>
    `mutation { updateManySelection(where: {position: {gte: 1}}, data: {job: ${job}}) { count } }`;

  beforeEach(async () => {
    const data = [
      { ownerId: kim.id },
      { ownerId: kim.id },
      { ownerId: lee.id, status: 'OPEN' as const },
      { ownerId: lee.id, status: 'DRAFT' as const },
    ];
    jobs = pluck(await server.prisma.job.createManyAndReturn({ data }), 'id');
    await server.prisma.selection.createMany({
      data: [0, 1, 2].map((position) => ({ position, question: 'q', ownerId: kim.id, jobId: jobs[0] })),
    });
  });

  test('is moved in bulk, under the rules', async () => {
    expect(await server.error(move(`{connect: {id: "${jobs[2]}"}}`), {}, kim.token)).toMatchObject({
      code: 'FORBIDDEN',
    });
    expect(await server.error(move(`{connect: {id: "${jobs[3]}"}}`), {}, kim.token)).toMatchObject({
      code: 'NOT_FOUND',
    });
    expect(await server.data(move(`{connect: {id: "${jobs[1]}"}}`), {}, kim.token)).toEqual({
      updateManySelection: { count: 2 },
    });
    expect(await jobIds()).toEqual([jobs[0], jobs[1], jobs[1]]);
    await server.data(move('{disconnect: true}'), {}, kim.token);
    expect(await jobIds()).toEqual([jobs[0], null, null]);
  });

  test('is cleared by null in an update, unless it is required', async () => {
    const { id } = await server.prisma.selection.findFirstOrThrow({ where: { position: 0 } });
    const update = (data: string) => `mutation { updateOneSelection(where: {id: "${id}"}, data: ${data}) { jobId } }`;
    expect(await server.data(update('{job: null}'), {}, kim.token)).toEqual({ updateOneSelection: { jobId: null } });
    expect(await server.error(update('{owner: null}'), {}, kim.token)).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('data.owner'),
    });
    await server.data(
      `mutation { updateOneJob(where: {id: "${jobs[0]}"}, data: {selections: null}) { id } }`,
      {},
      kim.token,
    );
    await server.data(
      'mutation { createOneSelection(data: {question: "q", position: 3, job: null, owner: null}) { id } }',
      {},
      kim.token,
    );
    expect(await jobIds()).toEqual([null, jobs[0], jobs[0], null]);
  });
});

test("skip takes the cursor's row even when that no longer matches", async () => {
  const { id } = await addPost('A');
  for (const title of ['B', 'C']) await addPost(title, { published: false });
  expect(await titles(`where: {published: {equals: false}}, cursor: {id: "${id}"}, skip: 1`, kim.token)).toEqual([
    'B',
    'C',
  ]);
});

test('a time is compared as it is given', async () => {
  await addPost('t', { createdAt: '2026-03-01T08:00:00.075Z' });
  const matching = (operator: string) => titles(`where: {createdAt: {${operator}: "2026-03-01T08:00:00.075500Z"}}`);
  expect([await matching('lt'), await matching('equals'), await matching('gte')]).toEqual([['t'], [], []]);
  const remove = 'mutation { deleteManyPost(where: {createdAt: {gte: "2026-03-01T08:00:00.075500Z"}}) { count } }';
  expect(await server.data(remove, {}, kim.token)).toEqual({ deleteManyPost: { count: 0 } });
});

test('both small sigmas match the capital', async () => {
  await addPost('ΟΔΟΣ');
  for (const filter of ['equals: "οδος"', 'contains: "δοσ"', 'in: ["οδος"]'])
    expect(await titles(`where: {title: {${filter}, mode: insensitive}}`)).toEqual(['ΟΔΟΣ']);
});

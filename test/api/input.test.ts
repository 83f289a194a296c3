import { pathsOf, pluck, snapshot, UNKNOWN_ID } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';

const server = useTestServer();
let kim: TestUser;
let jobId: string;

const TITLES = ['100%', 'a_b', 'aXb', 'back\\slash', 'Plain'];

beforeAll(async () => {
  kim = await server.signUp('Kim');
  await server.signUp('Lee');
  await server.prisma.user.create({ data: { email: 'nameless@example.com' } });
  await server.prisma.post.createMany({ data: TITLES.map((title) => ({ title, published: true, authorId: kim.id })) });
  const selections = { create: { question: 'q', ownerId: kim.id } };
  jobId = (await server.prisma.job.create({ data: { title: 'with', status: 'OPEN', ownerId: kim.id, selections } })).id;
  await server.prisma.job.create({ data: { title: 'without', status: 'OPEN', ownerId: kim.id } });
});

describe('filters', () => {
  test.each([
    ['null', TITLES],
    ['{}', TITLES],
    ['{AND: []}', TITLES],
    ['{NOT: []}', TITLES],
    ['{OR: [{}, {title: {equals: "Plain"}}]}', TITLES],
    ['{title: null, AND: null, author: null, comments: {some: null}, content: {not: null, in: null}}', TITLES],
    ['{title: {notIn: []}}', TITLES],
    ['{OR: []}', []],
    ['{AND: [{OR: []}]}', []],
    ['{NOT: {}}', []],
    ['{author: {is: {OR: []}}}', []],
    ['{author: {is: null}}', []],
    ['{title: {in: []}}', []],
    ['{title: {equals: null}}', []],
    ['{title: {contains: "%"}}', ['100%']],
    ['{title: {startsWith: "a_"}}', ['a_b']],
    ['{title: {endsWith: "\\\\slash"}}', ['back\\slash']],
    ['{title: {equals: "A_B", mode: insensitive}}', ['a_b']],
    ['{title: {in: ["A_B", "plain"], mode: insensitive}}', ['a_b', 'Plain']],
    ['{title: {not: {contains: "A"}, mode: insensitive}}', ['100%']],
  ])('posts(where: %s)', async (where, titles) => {
    const { posts, users } = await server.data(
      `{ posts(where: ${where}) { title } users(take: 1) { posts(where: ${where}) { title } } }`,
    );
    expect(pluck(posts, 'title')).toEqual(titles);
    expect(users[0].posts).toEqual(posts);
  });

  test('a null argument counts as absent', async () => {
    const { posts } = await server.data(
      '{ posts(where: null, take: null, skip: null, orderBy: null, cursor: null, distinct: null) { title } }',
    );
    expect(pluck(posts, 'title')).toEqual(TITLES);
  });

  test("NULL follows SQL's rules", async () => {
    expect(
      await server.data(`{
      none: users(where: {name: {equals: null}}) { name }
      others: users(where: {name: {not: {equals: "Kim"}}}) { name }
      some: usersCount(where: {name: {not: {equals: null}}})
    }`),
    ).toEqual({ none: [{ name: null }], others: [{ name: 'Lee' }], some: 2 });
  });

  test('every includes parents with no rows', async () => {
    expect(await server.data('{ jobs(where: {selections: {every: {position: {gt: 0}}}}) { title } }')).toEqual({
      jobs: [{ title: 'without' }],
    });
  });

  test('an id is matched in either case', async () => {
    expect(await server.data(`{ job(where: {id: "${jobId.toUpperCase()}"}) { id } }`)).toEqual({ job: { id: jobId } });
  });
});

describe('bad input names its field', () => {
  test.each([
    [
      '{ posts(orderBy: {title: asc, createdAt: desc}) { id } }',
      ['orderBy', 0],
      /orderBy: \[\{createdAt: desc\}, \{title: asc\}\]/,
    ],
    [
      '{ posts(where: {createdAt: {gt: "2026-01-01T10:00:00"}}) { id } }',
      ['where', 'createdAt', 'gt'],
      /"2026-01-01T10:00:00Z"/,
    ],
    [
      '{ posts(where: {createdAt: {in: ["2026-02-30T10:00:00Z"]}}) { id } }',
      ['where', 'createdAt', 'in', 0],
      /with a zone/,
    ],
    ['{ posts(where: {createdAt: {gt: 5}}) { id } }', ['where', 'createdAt', 'gt'], /with a zone/],
    ['{ post(where: {id: "7"}) { id } }', ['where', 'id'], /Expected an id/],
    ['{ post(where: {}) { id } }', ['where'], /Name the Post by id/],
    ['{ post(where: {id: null}) { id } }', ['where'], /Name the Post by id/],
    ['{ node(id: "7") { id } }', ['id'], /Expected an id/],
    [
      '{ users { posts(where: {OR: [{authorId: {in: ["x"]}}]}) { id } } }',
      ['where', 'OR', 0, 'authorId', 'in', 0],
      /Expected an id/,
    ],
    ['{ posts(where: {title: {contains: "\\u0000"}}) { id } }', ['where', 'title', 'contains'], /U\+0000/],
    ['{ posts(skip: -1) { id } }', ['skip'], /negative/],
    ['{ feed(skip: -1) { id } }', ['skip'], /negative/],
    ['{ search(text: " ") { __typename } }', ['text'], /words/],
    ['{ postsGroupBy(by: []) { _count } }', ['by'], /at least one/],
    ['mutation { createOnePost(data: {title: "a\\u0000"}) { id } }', ['data', 'title'], /U\+0000/],
    ['mutation { createOnePost(data: {title: "a", meta: {k: ["\\u0000"]}}) { id } }', ['data', 'meta'], /U\+0000/],
    ['mutation { createOnePost(data: {title: "a", meta: 1e999}) { id } }', ['data', 'meta'], /finite/],
    ['mutation { createOnePost(data: {title: "a", published: null}) { id } }', ['data', 'published'], /cannot be null/],
    ['mutation { createOneComment(data: {body: "a", post: {}}) { id } }', ['data', 'post'], /create or connect/],
    [
      'mutation { createOneSelection(data: {question: "a", position: 2147483648}) { id } }',
      ['data', 'position'],
      /2147483647/,
    ],
  ])('%s', async (query, path, message) => {
    const error = await server.error(query, {}, kim.token);
    expect(error).toMatchObject({
      code: 'BAD_USER_INPUT',
      validationErrors: [{ path, message: expect.stringMatching(message) }],
    });
  });

  test('as a variable too', async () => {
    const where = { createdAt: { gt: '2026-01-01' }, title: { equals: '\ud800' } };
    const error = await server.error('query($where: PostWhereInput) { posts(where: $where) { id } }', { where });
    expect(pathsOf(error)).toEqual([
      ['where', 'createdAt', 'gt'],
      ['where', 'title', 'equals'],
    ]);
  });

  test('a number takes exactly one operation, and may not overflow', async () => {
    const update = (position: string) =>
      server.request(
        `mutation { updateManySelection(where: {question: {equals: "q"}}, data: {position: ${position}}) { count } }`,
        {},
        kim.token,
      );
    for (const bad of ['{}', '{set: 1, increment: 1}']) {
      expect((await update(bad)).errors![0]!.message).toBe(
        'data.position: Give exactly one of set, increment and decrement.',
      );
    }
    await update('{set: 2147483647}');
    expect((await update('{increment: 1}')).errors![0]!.message).toBe(
      'data.position: The result is outside the range of this field.',
    );
  });

  test('a negative take has the same limit', async () => {
    expect(await server.error('{ posts(take: -1000000) { id } }')).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      limit: 'MAX_TAKE',
    });
  });

  test.each([{}, { AND: [] }, { author: {} }])('%j counts as a condition', async (empty) => {
    const error = await server.error('query($where: PostWhereInput) { postsCount(where: $where) }', {
      where: { OR: Array(501).fill(empty) },
    });
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'MAX_CONDITIONS' });
  });

  test('an unknown id is NOT_FOUND, in plain words', async () => {
    expect(
      await server.error(`mutation { deleteOnePost(where: {id: "${UNKNOWN_ID}"}) { id } }`, {}, kim.token),
    ).toMatchObject({
      code: 'NOT_FOUND',
      message: 'where: No such Post.',
    });
  });
});

describe('a bulk write refuses a condition that would be dropped', () => {
  const WIDENING = [
    '{id: {equals: $id}}',
    '{id: {equals: $id, not: {equals: null}}}',
    '{id: $filter, createdAt: {gt: "2000-01-01T00:00:00Z"}}',
    '{OR: [{id: {equals: $id}}, {id: {in: []}}]}',
    '{id: null, createdAt: {gt: "2000-01-01T00:00:00Z"}}',
    '{id: {in: null}}',
    '{id: {}}',
    '{owner: {is: {id: {equals: $id}}}}',
  ];
  const WRITES = [
    (where: string) => `deleteManySelection(where: ${where}) { count }`,
    (where: string) => `updateManySelection(where: ${where}, data: {question: "x"}) { count }`,
    (where: string) => `updateOneJob(where: {id: "${jobId}"}, data: {selections: {deleteMany: ${where}}}) { id }`,
    (where: string) =>
      `updateOneJob(where: {id: "${jobId}"}, data: {selections: {updateMany: [{where: ${where}, data: {question: "x"}}]}}) { id }`,
  ];

  test.each(WIDENING)('%s', async (where) => {
    const before = await snapshot(server);
    const variables = where.includes('$id') ? '($id: ID)' : where.includes('$filter') ? '($filter: IDFilter)' : '';
    for (const write of WRITES) {
      const error = await server.error(`mutation${variables} { ${write(where)} }`, {}, kim.token);
      expect(error).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringMatching(/would widen a bulk write/),
      });
    }
    expect(await snapshot(server)).toEqual(before);
  });

  test.each(['{}', '{AND: []}', '{OR: [{}]}', '{id: {notIn: []}}'])(
    'at the root, %s sets no condition',
    async (where) => {
      const { message } = await server.error(`mutation { deleteManyPost(where: ${where}) { count } }`, {}, kim.token);
      expect(message).toBe('where: This sets no condition, so it would change every Post.');
    },
  );

  test('inside a variable too, while `equals: null` is a condition', async () => {
    const mutation =
      'mutation($where: PostWhereInput!) { updateManyPost(where: $where, data: {published: true}) { count } }';
    const error = await server.error(
      mutation,
      { where: { title: { contains: null }, published: { equals: true } } },
      kim.token,
    );
    expect(pathsOf(error)).toEqual([['where', 'title', 'contains']]);
    expect(await server.data(mutation, { where: { content: { equals: null } } }, kim.token)).toEqual({
      updateManyPost: { count: 5 },
    });
  });
});

describe('values round-trip', () => {
  const update = async (data: object) => {
    const mutation = `mutation($id: ID!, $data: JobUpdateInput!) {
      updateOneJob(where: {id: $id}, data: $data) { title example meta owner { jobs(take: 1) { title example meta } } }
    }`;
    const { owner, ...job } = (await server.data(mutation, { id: jobId, data }, kim.token)).updateOneJob;
    expect(owner.jobs).toEqual([job]);
    return job;
  };

  test.each([
    ' padded\t',
    'line\r\nbreak',
    `'; DROP TABLE "Job"; --`,
    '$1 \\x00 %s',
    '👩‍👩‍👧 e\u0301 \u2028\ufeff',
    '2026-01-01T10:00:00Z',
  ])('the text %j', async (text) => {
    expect(await update({ title: text, example: text })).toMatchObject({ title: text, example: text });
  });

  test.each([
    '{"a":[1,null]}',
    '{"$type":"DateTime","value":"x"}',
    '{"set":1}',
    '{"__typename":"Data"}',
    '{"__proto__":{"a":1}}',
    '"{\\"a\\":1}"',
    '[]',
    'false',
    '0.1',
  ])('the JSON %s', async (json) => {
    expect(JSON.stringify((await update({ meta: JSON.parse(json) })).meta)).toBe(JSON.stringify(JSON.parse(json)));
    const query = 'query($meta: JSON) { jobsCount(where: {meta: {equals: $meta}}) }';
    expect(await server.data(query, { meta: JSON.parse(json) })).toEqual({ jobsCount: 1 });
  });

  test('absent leaves a column alone, null clears it, and __typename is dropped', async () => {
    await update({ example: 'kept', meta: { a: 1 } });
    expect(await update({ title: 'with', __typename: 'Job' })).toEqual({
      title: 'with',
      example: 'kept',
      meta: { a: 1 },
    });
    expect(await update({ example: null, meta: null, selections: null })).toEqual({
      title: 'with',
      example: null,
      meta: null,
    });
    expect(await server.data('{ jobsCount(where: {meta: {equals: null}}) }')).toEqual({ jobsCount: 2 });
  });
});

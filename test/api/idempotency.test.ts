import { mutationField, objectType } from 'nexus';
import { addPosts, snapshot } from '../support/content';
import { addToSchema } from '../support/parts';
import { useTestServer, type TestUser } from '../support/server';
import { startSweeping } from '../../src/db/own/sweep';

addToSchema(
  objectType({
    name: 'Published',
    definition(t: any) {
      t.string('note');
      t.field('post', { type: 'Post', resolve: ({ post }: any) => post });
    },
  }),
  mutationField((t: any) =>
    t.field('publish', {
      type: 'Published',
      resolve: async (_: unknown, __: unknown, ctx: any) => ({
        note: 'done',
        post: await ctx.db.post.create({
          data: { title: 't', comments: { create: [{ body: 'a' }, { body: 'b' }] } },
          include: { comments: { take: 1 } },
        }),
      }),
    }),
  ),
);

const server = useTestServer();
let kim: TestUser;

const CREATE =
  'mutation($key: String, $title: String! = "t") { createOnePost(idempotencyKey: $key, data: {title: $title}) { id title } }';

beforeEach(async () => {
  await server.clear();
  kim = await server.signUp('Kim');
});

test('50 concurrent sends of one key make one record', async () => {
  const answers = await Promise.all(Array.from({ length: 50 }, () => server.data(CREATE, { key: 'k' }, kim.token)));
  const [post, ...others] = await server.prisma.post.findMany();
  expect(others).toEqual([]);
  expect(answers).toEqual(Array(50).fill({ createOnePost: { id: post!.id, title: 't' } }));
});

test('a repeat of any data mutation writes nothing, and gets the same answer', async () => {
  const [first, second] = await addPosts(server, kim.id, 4, 2);
  const fields = [
    'createJob(selections: {question: "q"}, KEY) { id selections { id } }',
    'createManyTag(data: [{name: "a"}, {name: " "}, {name: "a"}], atomic: false, KEY) { id }',
    `updateOnePost(where: {id: "${first!.id}"}, data: {title: "x"}, expectedVersion: 1, KEY) { title version }`,
    'upsertOneTag(where: {name: "new"}, create: {name: "new"}, update: {}, KEY) { id }',
    'updateManyPost(where: {title: {equals: "post 2"}}, data: {title: "y"}, KEY) { count }',
    `deleteOnePost(where: {id: "${second!.id}"}, KEY) { title createdAt author { name } comments { body } commentsConnection(first: 1) { totalCount edges { cursor } } }`,
    'deleteManyPost(where: {title: {equals: "post 3"}}, KEY) { count }',
    'publish(KEY) { note post { title comments { body } } }',
  ];
  for (const [index, field] of fields.entries()) {
    const mutation = `mutation { ${field.replace('KEY', `idempotencyKey: "${index}"`)} }`;
    const answer = await server.request(mutation, {}, kim.token);
    expect(Object.values(answer.data)[0]).not.toBeNull();
    const before = await snapshot(server);
    expect(await server.request(mutation, {}, kim.token)).toEqual(answer);
    expect(await snapshot(server)).toEqual(before);
  }
});

test('the input counts, not how it is spelled or what is selected', async () => {
  const { createOnePost } = await server.data(
    'mutation { createOnePost(idempotencyKey: "k", data: {title: "t", meta: {a: 1, b: 2}}) { id } }',
    {},
    kim.token,
  );
  const again =
    'mutation($data: PostCreateInput!) { again: createOnePost(data: $data, idempotencyKey: "k") { id author { name } } }';
  expect(await server.data(again, { data: { meta: { b: 2, a: 1 }, title: 't' } }, kim.token)).toEqual({
    again: { ...createOnePost, author: { name: 'Kim' } },
  });
  expect(await server.error(again, { data: { title: 'other' } }, kim.token)).toMatchObject({
    code: 'CONFLICT',
    validationErrors: [{ path: ['idempotencyKey'] }],
  });
});

test('a repeated delete can select other fields', async () => {
  const [post] = await addPosts(server, kim.id, 1, 1);
  const remove = (selection: string) =>
    server.data(
      `mutation { deleteOnePost(where: {id: "${post!.id}"}, idempotencyKey: "k") { ${selection} } }`,
      {},
      kim.token,
    );
  await remove('comments { id }');
  expect(await remove('title comments { body }')).toEqual({
    deleteOnePost: { title: 'post 0', comments: [{ body: 'c0' }] },
  });
});

test('a key belongs to its viewer', async () => {
  await server.data(CREATE, { key: 'k' }, kim.token);
  await server.data(CREATE, { key: 'k', title: 'other' }, (await server.signUp('Lee')).token);
  expect(await server.prisma.post.count()).toBe(2);
});

test("a repeat is answered under the viewer's present rights", async () => {
  const { createOnePost } = await server.data(CREATE, { key: 'k' }, kim.token);
  const lee = await server.signUp('Lee', 'ADMIN');
  await server.prisma.post.update({ where: { id: createOnePost.id }, data: { authorId: lee.id } });
  expect(await server.data(CREATE, { key: 'k' }, kim.token)).toEqual({ createOnePost: null });

  const remove = `mutation { deleteOneUser(where: {id: "${kim.id}"}, idempotencyKey: "k") { email } }`;
  expect(await server.data(remove, {}, lee.token)).toEqual({ deleteOneUser: { email: kim.email } });
  await server.prisma.user.update({ where: { id: lee.id }, data: { role: 'MEMBER' } });
  expect(await server.data(remove, {}, lee.token)).toEqual({ deleteOneUser: null });
});

test('a failed mutation does not use up its key', async () => {
  expect((await server.error(CREATE, { key: 'k', title: ' ' }, kim.token)).code).toBe('BAD_USER_INPUT');
  expect((await server.data(CREATE, { key: 'k', title: 'mended' }, kim.token)).createOnePost.title).toBe('mended');
});

test.each(['', 'k'.repeat(256), 'a\0'])('the key %j is refused', async (key) => {
  expect(await server.error(CREATE, { key }, kim.token)).toMatchObject({
    code: 'BAD_USER_INPUT',
    validationErrors: [{ path: ['idempotencyKey'] }],
  });
});

test('keys expire after 24 hours, and are swept', async () => {
  for (const key of ['reused', 'swept', 'kept']) await server.data(CREATE, { key }, kim.token);
  const [{ expires_at: expiresAt }] = await server.sql('SELECT expires_at FROM trellis.idempotency_keys');
  expect((expiresAt.getTime() - Date.now()) / 3_600_000).toBeCloseTo(24, 1);

  await server.sql(`UPDATE trellis.idempotency_keys SET expires_at = now() - interval '1 ms' WHERE key <> 'kept'`);
  await server.data(CREATE, { key: 'reused', title: 'other' }, kim.token);
  expect(await server.prisma.post.count()).toBe(4);

  const errors: unknown[] = [];
  await (
    await startSweeping(server.database.pool, (error) => errors.push(error))
  )();
  expect(errors).toEqual([]);
  expect(await server.sql('SELECT key FROM trellis.idempotency_keys ORDER BY key')).toMatchObject([
    { key: 'kept' },
    { key: 'reused' },
  ]);
});

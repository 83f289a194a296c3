import { addPosts, pluck } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';

const server = useTestServer();
let kim: TestUser;

const atOnce = <T>(count: number, send: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => send(index)));

beforeEach(async () => {
  await server.clear();
  kim = await server.signUp('Kim');
});

describe('versions', () => {
  test('of 20 concurrent updates with one expectedVersion, exactly one wins', async () => {
    const [post] = await addPosts(server, kim.id, 1, 0);
    const answers = await atOnce(20, (index) =>
      server.request(
        `mutation { updateOnePost(where: {id: "${post!.id}"}, data: {title: "${index}"}, expectedVersion: 1) { title version } }`,
        {},
        kim.token,
      ),
    );
    const { title, version } = await server.prisma.post.findFirstOrThrow();
    expect(version).toBe(2);
    expect(answers.filter(({ errors }) => !errors)).toEqual([{ data: { updateOnePost: { title, version } } }]);
    expect(answers.flatMap(({ errors = [] }) => pluck(errors, 'extensions'))).toMatchObject(
      Array(19).fill({ code: 'CONFLICT', currentVersion: 2 }),
    );
  });

  test('a delete checks the version too', async () => {
    const { id } = await server.prisma.job.create({ data: { ownerId: kim.id, version: 3 } });
    const remove = (version: number) =>
      `mutation { deleteOneJob(where: {id: "${id}"}, expectedVersion: ${version}) { id } }`;
    expect(await server.error(remove(2), {}, kim.token)).toMatchObject({ code: 'CONFLICT', currentVersion: 3 });
    expect(await server.data(remove(3), {}, kim.token)).toEqual({ deleteOneJob: { id } });
  });

  test('every kind of update raises the version by one', async () => {
    const admin = await server.signUp('Admin', 'ADMIN');
    const { id } = await server.prisma.post.create({ data: { title: 't', authorId: kim.id } });
    const comment = await server.prisma.comment.create({ data: { body: 'c', postId: id, authorId: kim.id } });
    const it = `{id: "${id}"}`;
    const fields = [
      `updateOnePost(where: ${it}, data: {}) { id }`,
      `updateOnePost(where: ${it}, data: {published: true, title: "x", author: {connect: {id: "${kim.id}"}}}) { id }`,
      `updateOnePost(where: ${it}, data: {tags: {create: {name: "a"}}}) { id }`,
      `upsertOnePost(where: ${it}, create: {title: "x"}, update: {title: "x"}) { id }`,
      'updateManyPost(where: {title: {equals: "x"}}, data: {content: "x"}) { count }',
      `updateOneComment(where: {id: "${comment.id}"}, data: {post: {update: {content: "y"}}}) { id }`,
      `updateOneUser(where: {id: "${kim.id}"}, data: {posts: {updateMany: {where: {}, data: {content: "z"}}}}) { id }`,
      `updateOneUser(where: {id: "${admin.id}"}, data: {posts: {connect: ${it}}}) { id }`,
      `createOneTag(data: {name: "b", posts: {connect: ${it}}}) { id }`,
      'updateOneTag(where: {name: "b"}, data: {posts: {set: []}}) { id }',
    ];
    for (const [index, field] of fields.entries()) {
      await server.data(`mutation { ${field} }`, {}, admin.token);
      expect([field, (await server.prisma.post.findFirstOrThrow()).version]).toEqual([field, index + 2]);
    }
  });
});

describe('races are retried', () => {
  const TAGGED =
    'mutation($tags: [TagCreateOrConnectWithoutPostsInput!]) { createOnePost(data: {title: "t", tags: {connectOrCreate: $tags}}) { tagsCount } }';
  const tags = (...names: string[]) => ({ tags: names.map((name) => ({ where: { name }, create: { name } })) });

  test('20 connectOrCreate of one new tag', async () => {
    const answers = await atOnce(20, () => server.data(TAGGED, tags('new'), kim.token));
    expect(answers).toEqual(Array(20).fill({ createOnePost: { tagsCount: 1 } }));
    expect([await server.prisma.tag.count(), await server.prisma.post.count()]).toEqual([1, 20]);
  });

  test('overlapping sets of new tags, in opposite orders', async () => {
    await atOnce(20, (n) =>
      server.data(TAGGED, n % 2 ? tags(`a${n % 3}`, `b${n % 5}`) : tags(`b${n % 5}`, `a${n % 3}`), kim.token),
    );
    expect([await server.prisma.tag.count(), await server.prisma.post.count()]).toEqual([8, 20]);
  });

  test('20 upserts of one new tag', async () => {
    const admin = await server.signUp('Admin', 'ADMIN');
    const answers = await atOnce(20, () =>
      server.data(
        'mutation { upsertOneTag(where: {name: "n"}, create: {name: "n"}, update: {}) { id } }',
        {},
        admin.token,
      ),
    );
    expect(answers).toEqual(Array(20).fill({ upsertOneTag: { id: (await server.prisma.tag.findFirstOrThrow()).id } }));
  });

  test('two writes that lock the same rows in opposite orders', async () => {
    const posts = await addPosts(server, kim.id, 2, 1);
    const comments = await server.prisma.comment.findMany({ orderBy: { id: 'asc' } });
    const [post, comment] = [`{id: "${posts[0]!.id}"}`, `{id: "${comments[0]!.id}"}`];
    const fields = [
      `updateOnePost(where: ${post}, data: {comments: {update: {where: ${comment}, data: {body: "x"}}}}) { id }`,
      `updateOneComment(where: ${comment}, data: {post: {update: {title: "x"}}}) { id }`,
    ];
    await atOnce(4, (index) => server.data(`mutation { ${fields[index % 2]} }`, {}, kim.token));
    expect((await server.prisma.post.findUniqueOrThrow({ where: { id: posts[0]!.id } })).version).toBe(5);
  });

  test('increments are not lost', async () => {
    const { id } = await server.prisma.selection.create({ data: { question: 'q', ownerId: kim.id } });
    await atOnce(20, () =>
      server.data(
        `mutation { updateOneSelection(where: {id: "${id}"}, data: {position: {increment: 2}}) { id } }`,
        {},
        kim.token,
      ),
    );
    expect((await server.prisma.selection.findFirstOrThrow()).position).toBe(40);
  });
});

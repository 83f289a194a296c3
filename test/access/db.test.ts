import { list, mutationField, nonNull, queryField } from 'nexus';
import { PARTS } from '../support/application';
import { add, codeOf, id, named, peopledWorld, useWorld } from './support/world';

/** The body of the test-only resolvers. */
let resolver: (db: any, ctx: any) => unknown;
const resolve = (_: unknown, __: unknown, ctx: any) => resolver(ctx.db, ctx);
const asJson = async (...args: Parameters<typeof resolve>) =>
  JSON.parse(JSON.stringify((await resolve(...args)) ?? null));

PARTS.types = [
  PARTS.types,
  queryField('handRead', { type: 'JSON', resolve: asJson }),
  queryField('handPosts', { type: list(nonNull('Post')), resolve }),
  mutationField('handWrite', { type: 'JSON', resolve: asJson }),
];

const { load, snapshot, ask } = useWorld({ LOG_LEVEL: 'silent' });

beforeEach(async () => {
  const world = peopledWorld();
  const [owner, other] = [id('owner'), id('other')];
  const tag = add(world, 'Tag', 'tag');
  add(world, 'Post', 'public', { authorId: owner });
  add(world, 'Post', 'draft', { authorId: owner, published: false, version: 7 });
  add(world, 'Post', 'mine', { authorId: other });
  add(world, 'Comment', 'on public', { authorId: owner, postId: id('public') });
  add(world, 'Comment', 'on draft', { authorId: other, postId: id('draft') });
  add(world, 'Job', 'open job', { ownerId: owner });
  add(world, 'Job', 'draft job', { ownerId: owner, status: 'DRAFT' });
  add(world, 'Job', 'my job', { ownerId: other });
  add(world, 'Selection', 'my question', { ownerId: other });
  add(world, 'Selection', 'misplaced', { ownerId: other, jobId: id('draft job') });
  world._PostToTag.push({ A: id('public'), B: tag.id }, { A: id('draft'), B: tag.id });
  await load(world);
});

type Body = typeof resolver;

/** What the resolver returned, or else the code of its error. The viewer is `other`, who owns "mine" and "my ...". */
async function run(query: string, body: Body, viewer = 'other') {
  resolver = body;
  const answer = await ask(viewer, query);
  return codeOf(answer) ?? named(Object.values(answer.data)[0]);
}
const read = (body: Body, viewer?: string) => run('{ handRead }', body, viewer);
const write = (body: Body, viewer?: string) => run('mutation { handWrite }', body, viewer);

async function expectRefused(code: string, attempt: () => Promise<unknown>) {
  const before = await snapshot();
  expect(await attempt()).toBe(code);
  expect(await snapshot()).toEqual(before);
}

const at = (name: string) => ({ id: id(name) });
const ids = (...names: string[]) => names.map((name) => ({ id: name }));
const select = { id: true };

describe('reads', () => {
  const CASES: [string, Body, unknown][] = [
    ['findMany', (db) => db.post.findMany({ select, orderBy: { title: 'asc' } }), ids('mine', 'public')],
    ['findFirst', (db) => db.post.findFirst({ select, orderBy: { title: 'asc' } }), { id: 'mine' }],
    ['findUnique', (db) => db.post.findUnique({ where: at('draft') }), null],
    ['findUniqueOrThrow', (db) => db.post.findUniqueOrThrow({ where: at('draft') }), 'NOT_FOUND'],
    ['findFirstOrThrow', (db) => db.post.findFirstOrThrow({ where: { title: 'draft' } }), 'NOT_FOUND'],
    ['an OR with an empty branch', (db) => db.post.count({ where: { OR: [{}, at('draft')] } }), 2],
    ['some', (db) => db.user.count({ where: { posts: { some: { title: 'draft' } } } }), 0],
    ['every', (db) => db.tag.count({ where: { posts: { every: { published: true } } } }), 1],
    ['the short form of is', (db) => db.selection.count({ where: { job: { title: 'draft job' } } }), 0],
    ['a null relation', (db) => db.selection.count({ where: { job: null } }), 2],
    [
      'includes, at every depth',
      (db) =>
        db.tag.findFirst({ include: { posts: { include: { author: { include: { jobs: true, posts: true } } } } } }),
      { posts: [{ id: 'public', author: { jobs: ids('open job'), posts: ids('public') } }] },
    ],
    [
      'an include of a hidden parent',
      (db) => db.selection.findUnique({ where: at('misplaced'), include: { job: true } }),
      { job: null },
    ],
    [
      '_count of every relation',
      (db) => db.user.findUnique({ where: at('owner'), include: { _count: true } }),
      { _count: { posts: 1, comments: 1, jobs: 1, selections: 0 } },
    ],
    [
      '_count with a filter',
      (db) => db.tag.findFirst({ select: { _count: { select: { posts: { where: { published: false } } } } } }),
      { _count: { posts: 0 } },
    ],
    ['a cursor', (db) => db.post.findMany({ select, cursor: at('public'), orderBy: { title: 'asc' } }), ids('public')],
    ['a hidden cursor', (db) => db.post.findMany({ cursor: at('draft') }), 'NOT_FOUND'],
    ['a missing cursor', (db) => db.post.findMany({ cursor: at('nothing') }), 'NOT_FOUND'],
    ['a hidden nested cursor', (db) => db.tag.findMany({ include: { posts: { cursor: at('draft') } } }), 'NOT_FOUND'],
    [
      'distinct',
      (db) => db.post.findMany({ select, distinct: ['authorId'], orderBy: { title: 'asc' } }),
      ids('mine', 'public'),
    ],
    [
      'aggregate',
      (db) => db.post.aggregate({ _count: true, _min: { title: true }, _sum: { version: true } }),
      { _count: 2, _min: { title: 'mine' }, _sum: { version: 2 } },
    ],
    ['groupBy', (db) => db.post.groupBy({ by: ['published'], _count: true }), [{ published: true, _count: 2 }]],
    [
      'an order by a count',
      (db) => db.post.findMany({ orderBy: [{ author: { posts: { _count: 'desc' } } }, { title: 'asc' }] }),
      ids('mine', 'public'),
    ],
    ['a JSON path', (db) => db.post.count({ where: { meta: { path: ['a'], exists: false } } }), 2],
    ['having', (db) => db.post.groupBy({ by: 'authorId', having: { id: { _count: { gt: 1 } } } }), []],
    ['a transaction', (db) => db.$transaction((tx: any) => tx.post.count()), 2],
  ];

  test.each(CASES)('%s', async (_, body, expected) => {
    expect({ result: await read(body) }).toMatchObject({ result: expected });
  });

  test('the owner and an admin get the hidden rows', async () => {
    for (const viewer of ['owner', 'admin']) expect(await read((db) => db.post.count(), viewer)).toBe(3);
  });

  test.each(['author { id }', 'comments { id }', 'tags { id }', 'commentsCount tagsCount'])(
    'the id of a hidden row, returned by a resolver, does not open { %s }',
    async (selection) => {
      const through = (name: string) => run(`{ handPosts { ${selection} } }`, () => [at(name)]);
      expect(await through('draft')).toEqual(await through('nothing'));
      expect(await through('draft')).not.toEqual(await through('public'));
    },
  );
});

describe('email', () => {
  const emailsIn = (value: unknown) => [...new Set(JSON.stringify(value).match(/\w+(?=@example)/g))].sort();
  const WAYS: [string, Body][] = [
    ['whole rows', (db) => db.user.findMany()],
    ['a select', (db) => db.user.findMany({ select: { email: true } })],
    ['rows without their id', (db) => db.user.findMany({ omit: { id: true } })],
    ['an include', (db) => db.post.findMany({ include: { author: true } })],
    ['a deep select', (db) => db.user.findMany({ select: { posts: { select: { author: true } } } })],
  ];

  test.each(WAYS)('is masked in %s', async (_, body) => {
    expect(emailsIn(await read(body, 'anonymous'))).toEqual([]);
    expect(emailsIn(await read(body))).toEqual(['other']);
    expect(emailsIn(await read(body, 'admin'))).toEqual(expect.arrayContaining(['other', 'owner']));
  });

  test('is masked in the result of a write', async () => {
    const include = { author: true, post: { include: { author: true } } };
    const data = { body: 'x', postId: id('public') };
    expect(emailsIn(await write((db) => db.comment.create({ data, include })))).toEqual(['other']);
  });

  test("is masked in what the planner loads below a resolver's rows", async () => {
    const users = await run('{ handPosts { author { email } } }', (db) => db.post.findMany());
    expect(emailsIn(users)).toEqual(['other']);
  });

  const email = 'owner@example.com';
  test.each<[string, Body]>([
    ['findUnique', (db) => db.user.findUnique({ where: { email } })],
    ['a relation filter', (db) => db.post.count({ where: { author: { email } } })],
    ['a cursor', (db) => db.user.findMany({ cursor: { email } })],
    ['an order', (db) => db.post.findMany({ orderBy: { author: { email: 'asc' } } })],
    ['distinct', (db) => db.user.findMany({ distinct: 'email' })],
    ['an aggregate', (db) => db.user.aggregate({ _max: { email: true } })],
    ['groupBy', (db) => db.user.groupBy({ by: 'email' })],
    [
      'a count',
      (db) => db.tag.findMany({ select: { _count: { select: { posts: { where: { author: { email } } } } } } }),
    ],
    ['a bulk write', (db) => db.post.deleteMany({ where: { author: { email } } })],
  ])('is refused in %s', (_, body) => expectRefused('FORBIDDEN', () => write(body)));
});

describe('writes', () => {
  const move = (jobId: string | null) => (db: any) =>
    db.selection.update({ where: at('my question'), data: { jobId } });
  const comment = (post: string) => (db: any) => db.comment.create({ data: { body: 'x', postId: id(post) } });
  const theirs = { title: 'x', authorId: id('owner') };

  test.each<[string, string, Body]>([
    ['a post in the name of another', 'FORBIDDEN', (db) => db.post.create({ data: theirs })],
    ['the same among others', 'FORBIDDEN', (db) => db.post.createMany({ data: [{ title: 'x' }, theirs] })],
    ['giving a post away', 'FORBIDDEN', (db) => db.post.update({ where: at('mine'), data: theirs })],
    ['the same in bulk', 'FORBIDDEN', (db) => db.post.updateMany({ where: at('mine'), data: theirs })],
    ['taking a post', 'FORBIDDEN', (db) => db.post.update({ where: at('public'), data: { authorId: id('other') } })],
    ['a comment on a hidden post', 'NOT_FOUND', comment('draft')],
    ['a comment on a missing post', 'NOT_FOUND', comment('nothing')],
    ["a question on another's job", 'FORBIDDEN', move(id('open job'))],
    ['a question on a hidden job', 'NOT_FOUND', move(id('draft job'))],
    ['a new role', 'FORBIDDEN', (db) => db.user.update({ where: at('other'), data: { role: { set: 'ADMIN' } } })],
    ['a new id', 'BAD_USER_INPUT', (db) => db.user.update({ where: at('other'), data: at('nothing') })],
    ['a hidden row at a wrong version', 'NOT_FOUND', (db) => db.post.delete({ where: { ...at('draft'), version: 1 } })],
    [
      'an upsert onto the id of a hidden row',
      'CONFLICT',
      (db) => db.post.upsert({ where: at('draft'), create: { ...at('draft'), title: 'x' }, update: { title: 'x' } }),
    ],
    ['a bulk write with no condition', 'BAD_USER_INPUT', (db) => db.post.deleteMany()],
    ['an undefined condition', 'BAD_USER_INPUT', (db) => db.post.deleteMany({ where: { version: 1, id: undefined } })],
  ])('%s is %s', (_, code, body) => expectRefused(code, () => write(body)));

  test('a query resolver has no more right to write', async () => {
    await expectRefused('UNAUTHENTICATED', () => read((db) => db.tag.create({ data: { name: 'x' } }), 'anonymous'));
    await expectRefused('FORBIDDEN', () => read((db) => db.post.delete({ where: at('public') })));
  });

  test('a foreign key can be written where the relation can', async () => {
    expect(await write(comment('public'))).toMatchObject({ postId: 'public', authorId: 'other' });
    expect(await write(move(id('my job')))).toMatchObject({ jobId: 'my job' });
    expect(await write(move(null))).toMatchObject({ jobId: null });
    expect(await write((db) => db.post.create({ data: theirs }), 'admin')).toMatchObject({ authorId: 'owner' });
  });

  test('the result of a delete holds no hidden rows', async () => {
    const result = await write((db) => db.user.delete({ where: at('other'), include: { comments: true } }));
    expect(result).toMatchObject({ id: 'other', comments: [] });
  });
});

describe('fails closed', () => {
  test('it has the listed models and operations, and no others', async () => {
    const membersOf = (value: object) => [Reflect.ownKeys(value).map(String).sort(), Object.getPrototypeOf(value)];
    const models = [['$transaction', 'comment', 'job', 'post', 'selection', 'tag', 'user'], {}];
    expect(await read((db) => membersOf(db))).toEqual(models);
    expect(await read((db) => db.$transaction(async (tx: any) => membersOf(tx)))).toEqual(models);
    expect(await read((db) => [db.$queryRaw, db.$extends, db.session, db.post.findRaw, db.post.fields])).toEqual(
      Array(5).fill(null),
    );
  });

  test('no property of the context leads to the unguarded client', async () => {
    const findClients = async (db: any, ctx: object) => {
      await db.post.count();
      const getters = Object.getOwnPropertyNames(Object.getPrototypeOf(ctx)).map((name) => (ctx as any)[name]);
      const seen = new Set<any>([ctx, ...getters.filter((value) => typeof value === 'object' && value !== null)]);
      for (const value of seen) {
        const members = value instanceof Map ? [...value.values()] : Object.values(value);
        for (const member of [...members, Object.getPrototypeOf(value)]) {
          if (typeof member === 'object' && member !== null) seen.add(member);
        }
      }
      return {
        sawDb: seen.has(db),
        clients: [...seen].filter((value) => '$executeRaw' in value || 'withPrisma' in value).length,
      };
    };
    for (const call of [read, write]) expect(await call(findClients)).toEqual({ sawDb: true, clients: 0 });
  });

  const updateMe = (data: object) => (db: any) => db.user.update({ where: at('other'), data });
  test.each<[string, Body]>([
    ['an include of the password', (db) => db.user.findMany({ include: { password: true } })],
    ['a select of the sessions', (db) => db.post.findMany({ select: { author: { select: { sessions: true } } } })],
    ['a count of the outcomes', (db) => db.user.findMany({ select: { _count: { select: { outcomes: true } } } })],
    ['a filter on the password', (db) => db.user.count({ where: { password: { hash: { startsWith: '$' } } } })],
    ['an order by the sessions', (db) => db.user.findMany({ orderBy: { sessions: { _count: 'asc' } } })],
    ['a write of the password', updateMe({ password: { create: { hash: 'x' } } })],
    ['an unknown argument', (db) => db.post.findMany({ relationLoadStrategy: 'query' })],
    ['an unknown nested argument', (db) => db.user.findMany({ include: { posts: { filter: {} } } })],
    ['an unknown operator', (db) => db.post.findMany({ where: { title: { search: 'x' } } })],
    ['an unknown quantifier', (db) => db.user.findMany({ where: { posts: { any: {} } } })],
    ['an unknown mode', (db) => db.post.findMany({ where: { title: { equals: 'x', mode: 'loose' } } })],
    ['an unknown place for nulls', (db) => db.post.findMany({ orderBy: { content: { sort: 'asc', nulls: 'x' } } })],
    ['an omitted relation', (db) => db.post.findMany({ omit: { comments: true } })],
    ['a JSON path as text', (db) => db.post.findMany({ where: { meta: { path: '$.a', equals: 1 } } })],
    ['a field reference', (db) => db.user.findMany({ where: { name: { equals: { _ref: 'email' } } } })],
    ['an order by relevance', (db) => db.post.findMany({ orderBy: { _relevance: { search: 'x' } } })],
    ['having on a field that is not grouped', (db) => db.post.groupBy({ by: 'title', having: { content: 'x' } })],
    ['a sum of text', (db) => db.post.aggregate({ _sum: { title: true } })],
    ['a cursor in a count', (db) => db.post.count({ cursor: at('draft') })],
    ['a cursor in an aggregate', (db) => db.post.aggregate({ cursor: at('draft'), _count: true })],
    ['a unique where without a key', (db) => db.post.delete({ where: { id: undefined } })],
    ['skipDuplicates', (db) => db.tag.createMany({ data: [{ name: 'x' }], skipDuplicates: true })],
    ['an unknown nested write', updateMe({ posts: { createMany: { data: [{ title: 'x' }] } } })],
  ])('%s', (_, body) => expectRefused('BAD_USER_INPUT', () => write(body)));
});

describe('a refusal that the resolver catches', () => {
  /** The title and the tag are written before the connect is refused. */
  const halfAllowed = (db: any) =>
    db.post.update({
      where: at('mine'),
      data: { title: 'half', tags: { create: { name: 'half' } }, comments: { connect: at('on public') } },
    });
  const caught = (attempt: Promise<unknown>) => attempt.catch((error) => `caught ${error.extensions.code}`);
  const tagNames = async () => (await snapshot()).Tag.map(({ name }) => name).sort();

  test('still fails the mutation', () => expectRefused('FORBIDDEN', () => write((db) => caught(halfAllowed(db)))));

  test('still fails a transaction of its own', () =>
    expectRefused('FORBIDDEN', () => read((db) => db.$transaction((tx: any) => caught(halfAllowed(tx))))));

  test('leaves nothing behind outside a transaction', () =>
    expectRefused('caught FORBIDDEN', () => read((db) => caught(halfAllowed(db)))));

  test('fails the mutation though it was never awaited', () =>
    expectRefused('FORBIDDEN', () => write((db) => void caught(halfAllowed(db)))));

  test('is undone alone inside $transaction', async () => {
    const result = await write(async (db) => {
      await db.tag.create({ data: { name: 'before' } });
      const refusal = await caught(db.$transaction(halfAllowed));
      await db.tag.create({ data: { name: 'after' } });
      return refusal;
    });
    expect(result).toBe('caught FORBIDDEN');
    expect(await tagNames()).toEqual(['after', 'before', 'tag']);
    expect((await snapshot()).Post).not.toContainEqual(expect.objectContaining({ title: 'half' }));
  });

  // The write would land inside the savepoint, and be rolled back with it after it had been acknowledged.
  test('cannot take along a write that ran beside it: the whole mutation fails', () =>
    expectRefused('INTERNAL_SERVER_ERROR', () =>
      write((db) =>
        Promise.all([
          caught(db.$transaction(halfAllowed)),
          db.post.count().then(() => db.tag.createMany({ data: { name: 'beside' } })),
        ]),
      ),
    ));

  test('a $transaction that waits for the one around it fails, and does not hang', () =>
    expectRefused('INTERNAL_SERVER_ERROR', () => write((db) => db.$transaction(() => db.$transaction(halfAllowed)))));

  test('cannot take along a write that was already under way', async () => {
    const longWrite = (db: any) =>
      db.post.update({
        where: at('mine'),
        data: { comments: { create: { body: 'x' } }, tags: { create: { name: 'beside' } } },
      });
    const result = await write((db) => Promise.all([longWrite(db), caught(db.$transaction(halfAllowed))]));
    expect(await tagNames()).toEqual(result === 'INTERNAL_SERVER_ERROR' ? ['tag'] : ['beside', 'tag']);
  });
});

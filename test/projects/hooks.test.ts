import { z } from 'zod';
import { errorAt } from '../../src';
import { addTeams, MEMBER, useFixture, withOptions } from './support/fixture';

type Hook = (write: any, ctx: any) => unknown;
let before: Hook;
let after: Hook;
let seen: string[];

const hooks = {
  beforeWrite: (write: any, ctx: any) => (seen.push(`before ${write.action}`), before(write, ctx)),
  afterWrite: (write: any, ctx: any) => (
    seen.push(`after ${write.action} ${(write.after ?? write.before).text}`),
    after(write, ctx)
  ),
};
const note = { hooks, validation: { text: z.string().max(10), stars: z.number().max(5) } };
const fixture = useFixture('tenants', { MAX_CREATED_RECORDS: '20', LOG_LEVEL: 'silent' }, withOptions({ note }));

const data = (mutation: string) => fixture.as(MEMBER).data(`mutation { ${mutation} }`);
const errorOf = async (mutation: string) => {
  const [{ message, extensions }] = (await fixture.as(MEMBER).request(`mutation { ${mutation} }`)).errors!;
  return `${extensions!.code} ${message}`;
};
const texts = async () => (await fixture.prisma.note.findMany({ orderBy: { id: 'asc' } })).map(({ text }: any) => text);
const addNotes = (...names: string[]) =>
  fixture.prisma.note.createManyAndReturn({ data: names.map((text) => ({ text, teamId: 1, authorId: 1 })) });

beforeAll(() => addTeams(fixture));
beforeEach(async () => {
  [before, after, seen] = [() => {}, () => {}, []];
  for (const table of ['note', 'board', 'audit']) await fixture.prisma[table].deleteMany();
});

test('they run for a nested row, see its foreign keys, and afterWrite finds the whole tree', async () => {
  before = ({ data }) => ({ ...data, text: `${data.text}/${data.teamId}/${typeof data.boardId}`.slice(0, 7) });
  after = async ({ after }, ctx) =>
    seen.push(`${await ctx.db.badge.count({ where: { notes: { some: { id: after.id } } } })} badge`);
  await data(
    'createOneBoard(data: {title: "b", notes: {create: [{text: "a", badges: {create: {name: "x"}}}, {text: "b"}]}}) { id }',
  );
  expect(seen).toEqual([
    'before create',
    'before create',
    'after create a/1/num',
    '1 badge',
    'after create b/1/num',
    '0 badge',
  ]);
});

test('they run for every row of every kind of write', async () => {
  const [a, b] = await addNotes('a', 'b');
  const { id } = await fixture.prisma.board.create({ data: { title: 'b', teamId: 1 } });
  const onBoard = (notes: string) => `updateOneBoard(where: {id: ${id}}, data: {notes: ${notes}}) { id }`;
  const cases = [
    [onBoard(`{connect: {id: ${a.id}}}`), 'update a'],
    [onBoard(`{connect: {id: ${a.id}}}`), ''],
    [onBoard(`{set: {id: ${b.id}}}`), 'update a, update b'],
    [onBoard('{updateMany: {where: {}, data: {text: "B"}}}'), 'update B'],
    ['updateManyNote(where: {id: {gt: 0}}, data: {stars: {increment: 1}}) { count }', 'update a, update B'],
    [`createOneBadge(data: {name: "x", notes: {connect: {id: ${a.id}}}}) { id }`, ''],
    ['upsertOneNote(where: {id: 0}, create: {text: "c"}, update: {}) { id }', 'create c'],
    [`upsertOneNote(where: {id: ${a.id}}, create: {text: "-"}, update: {text: "A"}) { id }`, 'update A'],
    ['addAuditedNote(text: "d") { id }', 'create d'],
    [onBoard('{deleteMany: {}}'), 'delete B'],
    [`deleteOneNote(where: {id: ${a.id}}) { id }`, 'delete A'],
    ['deleteManyNote(where: {id: {gt: 0}}) { count }', 'delete c, delete d'],
  ];
  for (const [mutation, expected] of cases) {
    seen = [];
    await data(mutation);
    const afters = seen.flatMap((line) => /^after (.*)/.exec(line)?.[1] ?? []);
    expect([mutation, afters.join(', '), seen.length]).toEqual([mutation, expected, afters.length * 2]);
  }
});

test('an update shows the row as it was, and what an increment comes to', async () => {
  await addNotes('a', 'b');
  await fixture.prisma.note.updateMany({ where: { text: 'b' }, data: { stars: 3 } });
  before = ({ data, before }) => void (data.text = `${before.text} ${before.stars}>${data.stars}`);
  await data('updateManyNote(where: {id: {gt: 0}}, data: {stars: {increment: 2}}) { count }');
  expect(await texts()).toEqual(['a 0>2', 'b 3>5']);
});

test('writes that are started together do not undo each other', async () => {
  const [{ id }] = await addNotes('a');
  const addStar = (ctx: any) => ctx.db.note.update({ where: { id }, data: { stars: { increment: 1 } } });
  after = ({ action }, ctx) => action === 'create' && Promise.all([addStar(ctx), addStar(ctx), addStar(ctx)]);
  await data('createOneNote(data: {text: "b"}) { id }');
  expect(await fixture.prisma.note.findUnique({ where: { id } })).toMatchObject({ stars: 3 });
});

test('a value that a hook changes in place belongs to its own row', async () => {
  await addNotes('a', 'b');
  before = ({ data, before }) => void data.details.of.push(before.text);
  await data('updateManyNote(where: {id: {gt: 0}}, data: {details: {of: []}}) { count }');
  const notes = await fixture.prisma.note.findMany({ orderBy: { id: 'asc' } });
  expect(notes.map(({ details }: any) => details.of)).toEqual([['a'], ['b']]);
});

test('validation and the rules judge what a hook returns, not what was sent', async () => {
  const create = 'createOneNote(data: {text: "far too long a text"}) { text }';
  expect(await errorOf(create)).toMatch(/^BAD_USER_INPUT data.text/);
  before = ({ data }) => ({ ...data, text: 'short' });
  expect(await data(create)).toEqual({ createOneNote: { text: 'short' } });

  const { id } = await fixture.prisma.board.create({ data: { title: 'theirs', teamId: 2 } });
  for (const [change, code] of [
    [{ stars: 6 }, 'BAD_USER_INPUT'],
    [{ text: undefined }, 'BAD_USER_INPUT'],
    [{ authorId: 2 }, 'FORBIDDEN'],
    [{ boardId: id }, 'NOT_FOUND'],
    [{ txet: 1 }, 'INTERNAL'],
  ] as const) {
    before = ({ data }) => ({ ...data, text: 'short', ...change });
    expect(await errorOf(create)).toMatch(code);
  }
  expect(await texts()).toEqual(['short']);
});

test("a hook's error names its place in the input, and undoes everything", async () => {
  after = async ({ after }, ctx) => {
    await ctx.sudo().audit.create({ data: { action: after.text } });
    if (after.text === 'bad') throw errorAt('BAD_USER_INPUT', ['text'], 'Not this.');
  };
  expect(
    await errorOf('createOneBoard(data: {title: "b", notes: {create: [{text: "good"}, {text: "bad"}]}}) { id }'),
  ).toBe('BAD_USER_INPUT data.notes.create.1.text: Not this.');
  expect([await fixture.prisma.board.count(), await fixture.prisma.audit.count(), await texts()]).toEqual([0, 0, []]);
});

test('a hook that keeps triggering itself ends with a clear error', async () => {
  after = ({ after }, ctx) => ctx.db.note.update({ where: { id: after.id }, data: { text: 'again' } });
  expect(await errorOf('createOneNote(data: {text: "a"}) { id }')).toMatch(
    /^LIMIT_EXCEEDED The hooks of Note keep triggering hooks/,
  );
  expect(await texts()).toEqual([]);
});

test('a bulk write stays within the limit on records', async () => {
  await addNotes(...Array(21).fill('a'));
  expect(await errorOf('deleteManyNote(where: {id: {gt: 0}}) { count }')).toContain('MAX_CREATED_RECORDS');
  expect(seen).toEqual([]);
});

test('with atomic: false, what hooks write in a batch that is undone does not count against the limit', async () => {
  after = async ({ after }, ctx) => {
    await ctx.sudo().audit.create({ data: { action: after.text } });
    if (after.text === 'bad') throw errorAt('BAD_USER_INPUT', ['text'], 'Not this.');
  };
  const items = `${'{text: "good"} '.repeat(7)} {text: "bad"}`;
  expect(await errorOf(`createManyNote(atomic: false, data: [${items}]) { id }`)).toBe(
    'BAD_USER_INPUT data.7.text: Not this.',
  );
  expect([await texts(), await fixture.prisma.audit.count()]).toEqual([Array(7).fill('good'), 7]);
});

test('a write whose row cannot be read back fails the mutation, though its error is caught', async () => {
  after = (_, ctx) => ctx.db.signUp.create({ data: { email: 'a@example.com' } }).catch(() => {});
  await fixture.as(MEMBER).request('mutation { createOneNote(data: {text: "a"}) { id } }');
  expect([await texts(), await fixture.prisma.signUp.count()]).toEqual([[], 0]);
});

test('a replay runs none', async () => {
  for (let round = 0; round < 2; round++) await data('createOneNote(idempotencyKey: "k", data: {text: "a"}) { id }');
  expect(seen).toEqual(['before create', 'after create a']);
});

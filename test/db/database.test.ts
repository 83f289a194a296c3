import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient, translateDatabaseError } from '../../src/db/errors';
import { readSettings, type Settings } from '../../src/settings/settings';
import { openApplication, type ApplicationDatabase } from '../support/application';
import { createTestDatabase, type TestDatabase } from '../support/database';

let testDatabase: TestDatabase;
let settings: Settings;
let database: ApplicationDatabase;
const statements: [string, unknown[]][] = [];

beforeAll(async () => {
  testDatabase = await createTestDatabase();
  settings = readSettings({
    ...testDatabase.env,
    MAX_STATEMENT_MS: '2000',
    MAX_RESPONSE_BYTES: '1000000',
    POOL_QUEUE: '50',
    POOL_WAIT_MS: '30000',
  });
  database = await openApplication(settings, { onStatement: (...statement) => statements.push(statement) });
});

afterAll(async () => {
  await database.close();
  await testDatabase.drop();
});

const sql = (text: string, ...values: unknown[]) => database.prisma.$queryRawUnsafe<any[]>(text, ...values);
const translate = (error: unknown) => translateDatabaseError(error, settings.limits)?.extensions;
const refusalOf = (work: Promise<unknown>) => work.then(() => 'accepted', translate);

test('is ready, and reports each statement with its parameters', async () => {
  expect(await database.isReady()).toBe(true);
  statements.length = 0;
  await database.prisma.tag.count({ where: { name: 'heard' } });
  expect(statements).toEqual([[expect.stringContaining('"Tag"'), expect.arrayContaining(['heard'])]]);
});

test('tunes its sessions for short, indexed statements', async () => {
  const session = await sql("SELECT current_setting('jit') AS jit, current_setting('random_page_cost') AS cost");
  expect(session).toEqual([{ jit: 'off', cost: '1.1' }]);
});

test('a savepoint undoes only its own writes', async () => {
  await database.prisma.$transaction(async (tx) => {
    await tx.tag.create({ data: { name: 'kept' } });
    const inner = tx.$transaction((nested) => nested.tag.createMany({ data: [{ name: 'undone' }, { name: 'kept' }] }));
    expect(await refusalOf(inner)).toEqual({ code: 'CONFLICT' });
  });
  expect(await database.prisma.tag.findMany({ select: { name: true } })).toEqual([{ name: 'kept' }]);
});

describe('errors', () => {
  test('values that cannot be stored are bad input', async () => {
    const incompressible = Array.from({ length: 1000 }, () => crypto.randomUUID()).join('');
    for (const name of ['a\0b', incompressible]) {
      expect(await refusalOf(database.prisma.tag.create({ data: { name } }))).toEqual({ code: 'BAD_USER_INPUT' });
    }
    expect(await refusalOf(sql('SELECT 2147483647 + $1::int', 1))).toEqual({ code: 'BAD_USER_INPUT' });
    expect(await refusalOf(database.prisma.tag.count({ where: { id: 'x' } }))).toEqual({ code: 'BAD_USER_INPUT' });
  });

  test('a missing parent is a conflict, and worth another try', async () => {
    const orphan = database.prisma.post.create({ data: { title: 'x', authorId: crypto.randomUUID() } });
    const error = await orphan.catch((thrown) => thrown);
    expect([translate(error), isTransient(error)]).toEqual([{ code: 'CONFLICT' }, true]);
  });

  test('too many parameters exceed a limit', async () => {
    const notIn = Array.from({ length: 70_000 }, (_, i) => `${i}`);
    const search = database.prisma.tag.findMany({ where: { name: { notIn } } });
    expect(await refusalOf(search)).toEqual({ code: 'LIMIT_EXCEEDED' });
  });

  test('our own faults are not translated', async () => {
    expect(await refusalOf(sql('SELECT * FROM nowhere'))).toBeUndefined();
    expect(translate(new Error('bug'))).toBeUndefined();
  });
});

describe('bounds', () => {
  test('a result is read only up to twice the response limit', async () => {
    const rows = (count: number) => sql(`SELECT repeat('x', 100000) FROM generate_series(1, $1::int)`, count);
    expect(await rows(19)).toHaveLength(19);
    expect(await refusalOf(rows(21))).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'MAX_RESPONSE_BYTES' });
    expect(await rows(1)).toHaveLength(1);
  });

  test('a slow statement is stopped with its transaction undone, and events still arrive afterwards', async () => {
    const payloads: string[] = [];
    await database.listen('News', (payload) => payloads.push(payload));
    await database.prisma.tag.create({ data: { name: 'slow: before' } });
    const slow = database.prisma.$transaction(async (tx) => {
      await tx.tag.create({ data: { name: 'slow: inside' } });
      await tx.$executeRaw`DO $$ BEGIN LOOP END LOOP; END $$`;
    });
    expect(await refusalOf(slow)).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'MAX_STATEMENT_MS' });
    expect(await sql(`SELECT name FROM "Tag" WHERE name LIKE 'slow%'`)).toEqual([{ name: 'slow: before' }]);

    await database.prisma.$executeRaw`SELECT pg_notify('News', 'hello')`;
    while (payloads.length === 0) await sleep(10);
    expect(payloads).toEqual(['hello']);
  });

  test('statements beyond the queue are turned away', async () => {
    const outcomes = await Promise.all(Array.from({ length: 100 }, () => refusalOf(sql('SELECT 1'))));
    expect(outcomes.slice(0, 50)).toEqual(Array(50).fill('accepted'));
    expect(outcomes.at(-1)).toEqual({ code: 'UNAVAILABLE' });
  });
});

describe('prepared statements', () => {
  test('a connection keeps a bounded number', async () => {
    const [{ count }] = await database.prisma.$transaction(async (tx) => {
      for (let i = 0; i < 300; i++) await tx.$queryRawUnsafe(`SELECT $1::int + ${i}`, 1);
      return tx.$queryRaw<any[]>`SELECT count(*)::int FROM pg_prepared_statements`;
    });
    expect(count).toBe(200);
  });

  test('they survive a migration that changes their result', async () => {
    const read = () => sql('SELECT value FROM changing WHERE $1::int = 1', 1);
    await sql('CREATE TABLE changing AS SELECT 1 AS value');
    expect(await read()).toEqual([{ value: 1 }]);
    await sql('ALTER TABLE changing ALTER value TYPE text');
    expect(await read()).toEqual([{ value: '1' }]);
  });
});

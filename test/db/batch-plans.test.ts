import { setTimeout as sleep } from 'node:timers/promises';
import { QueryCompiler } from '@prisma/client/runtime/query_compiler_fast_bg.postgresql.js';
import { readSettings } from '../../src/settings/settings';
import { openApplication, type ApplicationDatabase } from '../support/application';
import { createTestDatabase, type TestDatabase } from '../support/database';

let testDatabase: TestDatabase;
let database: ApplicationDatabase;

beforeAll(async () => {
  testDatabase = await createTestDatabase();
  database = await openApplication(readSettings(testDatabase.env));
});

afterAll(async () => {
  await database.close();
  await testDatabase.drop();
});

afterEach(() => jest.restoreAllMocks());

/** Watches the real compiler, and returns the plan that each of two batches ran with. */
async function plansOfTwoBatches(size: number) {
  const compile = jest.spyOn(QueryCompiler.prototype, 'compile');
  for (const batch of ['a', 'b']) {
    const data = Array.from({ length: size }, (_, index) => ({ name: `${batch}-${size}-${index}` }));
    await database.prisma.tag.createManyAndReturn({ data });
  }
  expect(compile).toHaveBeenCalledTimes(2);
  return compile.mock.results.map(({ value }) => value);
}

test('small batches of one shape share a plan', async () => {
  const [first, second] = await plansOfTwoBatches(5);
  expect(second).toBe(first);
});

test('the plan of a large batch is not kept', async () => {
  const [first, second] = await plansOfTwoBatches(1000);
  expect(second).not.toBe(first);
});

test('a kept plan carries no owner, value, id or time from one batch to the next', async () => {
  const { prisma } = database;
  const write = async (name: string) => {
    const { id: ownerId } = await prisma.user.create({ data: { email: `${name}@example.com` } });
    const data = [1, 2].map((n) => ({ ownerId, title: `${name} ${n}`, meta: { [name]: n } }));
    const jobs = await prisma.job.createManyAndReturn({ data });
    expect(jobs).toMatchObject(data);
    expect(jobs.map(({ meta }) => meta)).toEqual(data.map(({ meta }) => meta));
    return jobs;
  };

  const first = await write('first');
  await sleep(5);
  const second = await write('second');

  expect(new Set([...first, ...second].map(({ id }) => id)).size).toBe(4);
  expect(+second[0].createdAt).toBeGreaterThan(+first[0].createdAt);
  expect(+second[0].updatedAt).toBeGreaterThan(+first[0].updatedAt);
});

import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Policy } from '../../src/rules/policy';
import type { Answer } from '../support/server';
import { mutations, pagedQueries, queries, ROOT_FIELDS } from './support/random-requests';
import { hiddenIds, twins, type Viewer } from './support/twins';
import { codeOf, id, named, useWorld, type Row, type World } from './support/world';

/*
 * Data that a viewer cannot read never changes a response they get.
 * For a longer search: ACCESS_SEED=7 ACCESS_RUNS=200 npx jest test/access/invariant
 */
const seed = Number(process.env.ACCESS_SEED ?? 1);
const numRuns = Number(process.env.ACCESS_RUNS ?? 6);
const REQUESTS_PER_RUN = 15;
jest.setTimeout(numRuns * 20_000);

const { load, snapshot, ask } = useWorld();

/** The refusals that these requests may earn. Any other means a fault in the server, or in the generator. */
const EXPECTED_CODES = [undefined, 'BAD_USER_INPUT', 'UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND', 'CONFLICT'];

class Difference extends Error {}

let codes: (string | undefined)[] = [];
beforeEach(() => void (codes = []));
afterEach(() => jest.restoreAllMocks());

/** New ids and the present time differ from run to run. */
function steady(value: unknown) {
  const text = JSON.stringify(named(value));
  return JSON.parse(text.replace(/[0-9a-f-]{36}/g, 'new id').replace(/(?!2020)\d{4}-\d\d-\d\dT[\d:.]+/g, 'now'));
}

function expectSame(what: string, one: unknown, other: unknown) {
  if (isDeepStrictEqual(one, other)) return;
  throw new Difference(`${named(what)}\n  one:   ${JSON.stringify(one)}\n  other: ${JSON.stringify(other)}`);
}

function compare(requests: string[], [first, second]: Answer[][]) {
  requests.forEach((request, index) => expectSame(request, steady(first[index]), steady(second[index])));
}

async function askEach(viewer: string, requests: string[], variables: object[] = []) {
  const answers: Answer[] = [];
  for (const [index, request] of requests.entries()) {
    const answer = await ask(viewer, request, variables[index]);
    if (!EXPECTED_CODES.includes(codeOf(answer))) throw new Error(named(`${request}\n${JSON.stringify(answer)}`));
    codes.push(codeOf(answer));
    answers.push(answer);
  }
  return answers;
}

const batchOf = (requests: fc.Arbitrary<string>) =>
  fc.array(requests, { minLength: REQUESTS_PER_RUN, maxLength: REQUESTS_PER_RUN });

function sameAnswers(viewer: Viewer) {
  return fc.asyncProperty(twins(viewer), batchOf(queries), async (worlds, requests) => {
    const answers: Answer[][] = [];
    for (const world of worlds) answers.push(await load(world).then(() => askEach(viewer, requests)));
    compare(requests, answers);
  });
}

/** The cursors are an admin's, so they mark the places of hidden rows too. */
function samePages(viewer: Viewer) {
  return fc.asyncProperty(twins(viewer), batchOf(pagedQueries), fc.nat(), async (worlds, requests, pick) => {
    await load(worlds[0]);
    const variables = (await askEach('admin', requests)).map((answer) => {
      const cursors = JSON.stringify(answer).match(/(?<="cursor":")[^"]+/g) ?? [];
      return { cursor: cursors[pick % cursors.length] };
    });
    const first = await askEach(viewer, requests, variables);
    await load(worlds[1]);
    compare(requests, [first, await askEach(viewer, requests, variables)]);
  });
}

/** The rows of a world that are among the ids, or those that are not, without the addresses of others. */
function part(world: World, ids: Set<string>, isAmong: boolean) {
  const masked = (row: Row) => (row.email && row.id !== id('member') ? { ...row, email: null } : row);
  const rows = Object.values(world).flatMap((table) => table.filter((row) => ids.has(row.id ?? row.A) === isAmong));
  return rows.map((row) => JSON.stringify(steady(masked(row)))).sort();
}

function sameWrites() {
  return fc.asyncProperty(twins('member'), batchOf(mutations), async (worlds, requests) => {
    const answers: Answer[][] = [];
    const readable: string[][] = [];
    for (const world of worlds) {
      await load(world);
      const before = await snapshot();
      answers.push(await askEach('member', requests));
      const after = await snapshot();
      const hidden = hiddenIds(before, 'member');
      readable.push(part(after, hidden, false));
      // Deleting oneself also takes one's comments on hidden posts.
      if (!after.User.some((user) => user.id === id('member'))) continue;
      expectSame(`Hidden rows after ${requests.join(' ')}`, part(before, hidden, true), part(after, hidden, true));
    }
    compare(requests, answers);
    expectSame(`Readable rows after ${requests.join(' ')}`, readable[0], readable[1]);
  });
}

/** The first failure, which names its request. Shrinking would take minutes on a real database. */
async function failureOf<T extends unknown[]>(property: fc.IAsyncProperty<T>, runs = numRuns) {
  return (await fc.check(property, { seed, numRuns: runs, endOnFailure: true, unbiased: true })).errorInstance;
}

/** Guards against a generator whose requests are all refused, which would prove nothing. */
function expectShareAnswered(share: number) {
  expect(codes.filter((code) => !code).length / codes.length).toBeGreaterThan(share);
}

describe('two databases that differ only in hidden data', () => {
  test.each<Viewer>(['anonymous', 'member'])('answer the queries of %s alike', async (viewer) => {
    expect(await failureOf(sameAnswers(viewer))).toBeNull();
    expectShareAnswered(0.5);
  });

  test.each<Viewer>(['anonymous', 'member'])('page from any cursor alike for %s', async (viewer) => {
    expect(await failureOf(samePages(viewer), Math.ceil(numRuns / 4))).toBeNull();
    expectShareAnswered(0.5);
  });

  test("answer a member's mutations alike, and keep their hidden rows", async () => {
    expect(await failureOf(sameWrites())).toBeNull();
    expectShareAnswered(0.2);
  });
});

test("an admin's requests, which the rules do not cut short, meet no fault of the server", async () => {
  const property = fc.asyncProperty(
    twins('member'),
    batchOf(fc.oneof(queries, mutations)),
    async ([world], requests) => {
      await load(world);
      await askEach('admin', requests);
    },
  );
  expect(await failureOf(property)).toBeNull();
  expectShareAnswered(0.5);
});

test('the generators reach every root field', () => {
  const firstFields = (requests: fc.Arbitrary<string>) =>
    new Set(fc.sample(requests, { seed, numRuns: 2_000 }).map((request) => /\{ (\w+)/.exec(request)![1]));
  expect(firstFields(queries)).toEqual(new Set(ROOT_FIELDS.query));
  expect(firstFields(mutations)).toEqual(new Set(ROOT_FIELDS.mutation));
});

describe('the search finds a difference', () => {
  const without = (method: any, replacement: (...args: any[]) => unknown) =>
    jest.spyOn(Policy.prototype, method).mockImplementation(replacement);

  test.each<[string, string, (...args: any[]) => unknown]>([
    ['the rule on relations', 'readableThrough', () => true],
    ['the rewrite of filters', 'restrict', (filter) => filter],
    ['the masking of fields', 'revealing', () => true],
  ])('in queries without %s', async (_, method, replacement) => {
    without(method, replacement);
    expect(await failureOf(sameAnswers('anonymous'), 100)).toBeInstanceOf(Difference);
  });

  test('in pages without the rules in orders', async () => {
    without('visibleAlong', (relations) => relations.map(() => true));
    expect(await failureOf(samePages('anonymous'), 100)).toBeInstanceOf(Difference);
  });

  test('in mutations without the rule on rows', async () => {
    without('readable', () => true);
    expect(await failureOf(sameWrites(), 100)).toBeInstanceOf(Difference);
  });
});

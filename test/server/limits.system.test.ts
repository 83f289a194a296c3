import { readFileSync } from 'node:fs';
import { openTarget } from '../../src/db/open-target';
import { withClient } from '../../src/db/target';
import { readSettings } from '../../src/settings/settings';
import { migratedDatabase, usePostgresServer } from '../operations/support';
import { createEmbeddedDatabase, runSql, type TestDatabase } from '../support/database';
import { serve, type Instance } from '../support/processes';
import { bearer, post } from './harness';
import { DOCUMENT_LIMITS, FILTER, times } from './limit-requests';

const HEAP = { NODE_OPTIONS: '--max-old-space-size=384' };
const MEGABYTE = 1024 ** 2;

/** 100 posts with 999 comments each, which is 100,000 rows; one more post; and a job with a long example. */
const ROWS = `
  INSERT INTO "User" (id, "updatedAt", email) VALUES (gen_random_uuid(), now(), 'seed@example.com');
  INSERT INTO "Post" (id, "updatedAt", title, content, published, "authorId")
    SELECT gen_random_uuid(), now(), 'Full', 'Text', true, id FROM "User", generate_series(1, 100);
  DROP INDEX "Comment_search_idx";
  INSERT INTO "Comment" (id, "updatedAt", body, "postId", "authorId")
    SELECT gen_random_uuid(), now(), 'a', id, "authorId" FROM "Post", generate_series(1, 999);
  INSERT INTO "Post" (id, "updatedAt", title, published, "authorId") SELECT gen_random_uuid(), now(), 'Empty', true, id FROM "User";
  INSERT INTO "Job" (id, "updatedAt", example, status, "ownerId")
    SELECT gen_random_uuid(), now(), repeat('x', ${MEGABYTE - 100}), 'OPEN', id FROM "User";
  ANALYZE`;

const list = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));
const filter = (where: object) => ({ query: FILTER, variables: { where } });
const examples = (count: number) => ({
  query: `{ jobs(take: 1, where: { status: { equals: OPEN } }) { ${times(count, (i) => `a${i}: example`)} } }`,
});
const onEveryComment = (selection: string) => `{ posts(take: 60) { comments(take: 1000) { ${selection} } } }`;

const LIMITS: typeof DOCUMENT_LIMITS = [
  ...DOCUMENT_LIMITS,
  ['MAX_CONDITIONS', 'conditions', 500, (n) => filter({ OR: list(n, (i) => ({ title: { equals: `${i}` } })) })],
  ['MAX_TAKE', 'take', 1_000, (n) => ({ query: `{ comments(take: -${n}) { id } }` })],
  ['MAX_IN_VALUES', 'values', 10_000, (n) => filter({ title: { in: list(n, String) } })],
  [
    'MAX_CREATED_RECORDS',
    'records',
    5_000,
    (n) => ({
      query: 'mutation($selections: [SelectionInput!]) { createJob(selections: $selections) { id } }',
      variables: { selections: list(n - 1, () => ({ question: 'Why?' })) },
    }),
  ],
  [
    'MAX_ROWS',
    'rows',
    100_000,
    (n) => ({ query: `{ posts(orderBy: { title: desc }, take: ${n - 99_900}) { comments(take: 1000) { id } } }` }),
  ],
  ['MAX_RESPONSE_BYTES', 'megabytes', 32, examples],
];

const postgres = usePostgresServer();
const peakMemory = (pid: number) =>
  Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) * 1024;

describe.each([
  ['the embedded database', createEmbeddedDatabase],
  ['a server', async () => ({ env: await migratedDatabase(postgres), drop: async () => {} })],
])('on %s, with the heap capped', (_, prepare) => {
  let database: TestDatabase;
  let server: Instance;
  let token: string;

  beforeAll(async () => {
    database = await prepare();
    const target = await openTarget(readSettings(database.env), { report: () => {} });
    await withClient(target, (client) => client.query(ROWS)).finally(() => target.close());
    server = await serve({ ...database.env, ...HEAP });
    token = await server.signUp();
  });
  afterAll(async () => {
    await server.stop();
    await database.drop();
  });

  test.each(LIMITS)('%s: %s, at %i and at one more', async (setting, _what, limit, make) => {
    expect((await post(server.url, make(limit), bearer(token))).errors).toBeUndefined();
    const { code, limit: named } = await post(server.url, make(limit + 1), bearer(token));
    expect([code, named]).toEqual(['LIMIT_EXCEEDED', setting]);
  });

  test.each([
    ['100 aliases of a large column', examples(100)],
    ['100 aliases of __typename on every row', { query: onEveryComment(times(100, (i) => `a${i}: __typename`)) }],
    ['100 aliases of a relation on every row', { query: onEveryComment(times(100, (i) => `a${i}: post { version }`)) }],
    ['an error on every row', { query: onEveryComment(`post { ${times(5, (i) => `a${i}: excerpt(length: -1)`)} }`) }],
    [
      'a body of nothing but open lists',
      `{"query": "${FILTER}", "variables": {"where": ${'['.repeat(2.5e6)}${']'.repeat(2.5e6)}}}`,
    ],
    ['a body of nothing but empty objects', filter({ AND: Array(1.7e6).fill({}) })],
  ])('%s is refused, and the server lives', async (_what, body) => {
    expect((await post(server.url, body)).code).toBe('LIMIT_EXCEEDED');
    expect(await server.data('{ postsCount }')).toEqual({ postsCount: 101 });
  });

  test('none of it took the process past 1 GB', () => {
    expect(peakMemory(server.pid)).toBeLessThan(1024 * MEGABYTE);
  });
});

test('MAX_STATEMENT_MS: a statement that takes 8 s is answered, and one that takes 12 s is stopped', async () => {
  const env = await migratedDatabase(postgres);
  const server = await serve({ ...env, ...HEAP });
  await runSql(env.DATABASE_URL, 'ALTER TABLE "Tag" RENAME TO "Quick"');
  async function countAfter(seconds: number) {
    await runSql(
      env.DATABASE_URL,
      `CREATE OR REPLACE VIEW "Tag" AS SELECT "Quick".* FROM pg_sleep(${seconds}) LEFT JOIN "Quick" ON true`,
    );
    return post(server.url, { query: '{ tagsCount }' });
  }
  expect((await countAfter(8)).errors).toBeUndefined();
  expect(await countAfter(12)).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'MAX_STATEMENT_MS' });
});

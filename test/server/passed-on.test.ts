import { useDatabase } from './harness';

const harness = useDatabase();
const sql = (text: string) => harness.database.pool.query({ text });

beforeAll(async () => {
  const { id } = await harness.member('"Kim" \u2028 </script>');
  const data = Array.from({ length: 30 }, (_, n) => ({
    title: `post ${n}`,
    published: true,
    authorId: id,
    meta: { n },
  }));
  await harness.database.prisma.post.createMany({ data });
  await harness.database.prisma.job.create({ data: { ownerId: id, status: 'OPEN' } });
});

/** The answer, which must be that of graphql-js, and for each statement whether PostgreSQL wrote the response's JSON. */
async function askBothWays(query: string, env = {}) {
  const [plain, compiled] = await Promise.all(
    ['99', '0'].map((COMPILE_AFTER) => harness.serve({ COMPILE_AFTER, ...env })),
  );
  const expected = await plain.ask(query);
  harness.statements.length = 0;
  const { data, code } = await compiled.ask(query);
  expect({ data, code }).toEqual({ data: expected.data, code: expected.code });
  return { code, passedOn: harness.statements.map((text) => text.includes('"#row"')) };
}

test.each([
  ['{ posts { __typename t: title createdAt meta commentsCount author { name role } } }', [true]],
  ['{ posts { id } ... { posts { author { id } author { name } } } }', [true]],
  ['{ posts { id } users { email } }', [true, false]],
  ['{ posts { excerpt } }', [false]],
  ['{ posts { a: title b: title } }', [false]],
  [`{ posts { ${'a'.repeat(64)}: title } }`, [false]],
])('%s', async (query, passedOn) => {
  expect(await askBothWays(query)).toEqual({ code: undefined, passedOn });
});

test.each([
  ['{ posts { author { id } } }', { MAX_ROWS: '50' }],
  ['{ a: posts(take: 30) { id } b: posts(take: 30) { id } }', { MAX_ROWS: '50' }],
  ['{ posts { title } }', { MAX_RESPONSE_BYTES: '500' }],
])('%s stays within %j', async (query, env) => {
  expect((await askBothWays(query, env)).code).toBe('LIMIT_EXCEEDED');
});

test.each([
  ['{ posts { title } }', 'ALTER TABLE "Post" ALTER title DROP NOT NULL; UPDATE "Post" SET title = NULL'],
  ['{ jobs { status } }', `ALTER TYPE "JobStatus" RENAME VALUE 'OPEN' TO 'AJAR'`],
])('%s is not passed on from a database that has drifted', async (query, drift) => {
  await sql(drift);
  expect(await askBothWays(query)).toEqual({ code: 'INTERNAL_SERVER_ERROR', passedOn: [true, false] });
});

import { createServerDatabase, runSql } from '../support/database';
import { startPostgresServer, type PostgresServer } from '../support/postgres';
import { trellis } from '../support/processes';
import { startTestServer, type TestServer } from '../support/server';

const id = (kind: number, number: string) =>
  `('0000000${kind}-0000-7000-8000-' || lpad((${number})::text, 12, '0'))::uuid`;
const BUSY_POST = '00000002-0000-7000-8000-000000000003';
const DEEP_COMMENT = '00000003-0000-7000-8000-000000900000';

// Every tenth comment is on one post. The indexes are built after the rows, which is several times quicker.
const FILL = `
  SET session_replication_role = replica;
  CREATE TEMP TABLE definitions AS SELECT indexname, indexdef FROM pg_indexes WHERE indexname LIKE 'Comment%idx';
  DO $$ DECLARE i record; BEGIN FOR i IN TABLE definitions LOOP EXECUTE format('DROP INDEX %I', i.indexname); END LOOP; END $$;
  INSERT INTO "User" (id, "updatedAt", email) SELECT ${id(1, 'n')}, now(), n || '@example.com' FROM generate_series(0, 999) n;
  INSERT INTO "Post" (id, "updatedAt", title, published, "authorId")
    SELECT ${id(2, 'n')}, now(), 'post ' || n, n % 10 <> 9, ${id(1, 'n % 1000')} FROM generate_series(0, 9999) n;
  INSERT INTO "Comment" (id, "createdAt", "updatedAt", body, "postId", "authorId")
    SELECT ${id(3, 'n')}, timestamp '2026-01-01' + n * interval '1 second', now(), CASE n WHEN 777 THEN 'needle' ELSE 'c' || n % 997 END,
      ${id(2, 'CASE n % 10 WHEN 0 THEN 3 ELSE n / 10 % 10000 END')}, ${id(1, 'n % 1000')}
    FROM generate_series(1, 1000000) n;
  DO $$ DECLARE i record; BEGIN FOR i IN TABLE definitions LOOP EXECUTE i.indexdef; END LOOP; END $$;`;

let postgres: PostgresServer;
let server: TestServer;

beforeAll(async () => {
  postgres = await startPostgresServer();
  const { env } = await createServerDatabase(postgres.url);
  expect((await trellis(['migrate', 'deploy'], env)).code).toBe(0);
  await runSql(env.DATABASE_URL, FILL);
  await runSql(env.DATABASE_URL, 'VACUUM ANALYZE');
  server = await startTestServer(env);
});

afterAll(async () => {
  await server?.close();
  await postgres?.remove();
});

const nodesOf = (plan: any): any[] => [plan, ...(plan.Plans ?? []).flatMap(nodesOf)];

/** How the statements of a request read the Comment table, each run again under EXPLAIN ANALYZE. */
async function commentScans(query: string, variables?: object) {
  const start = server.statements.length;
  await server.data(query, variables);
  const sent = server.statements.slice(start).map((sql, index) => ({ sql, values: server.parameters[start + index]! }));
  const scans = [];
  for (const { sql, values } of sent) {
    const [row] = await server.prisma.$queryRawUnsafe<any[]>(`EXPLAIN (ANALYZE, FORMAT JSON) ${sql}`, ...values);
    scans.push(...nodesOf(row['QUERY PLAN'][0].Plan).filter((node) => node['Relation Name'] === 'Comment'));
  }
  const rowsRead = (node: any) => (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'];
  expect(scans.length).toBeGreaterThan(0);
  return {
    kinds: scans.map((node) => node['Node Type']),
    rows: scans.reduce((total, node) => total + rowsRead(node), 0),
  };
}

test.each([
  ['the first comments of 20 posts', '{ posts(take: 20) { comments(take: 3) { body author { name } } } }', 100],
  ['the last comments of 20 posts', '{ posts(take: 20) { comments(take: -3) { body } } }', 100],
  [
    'the newest comments of 20 posts',
    '{ posts(take: 20) { commentsConnection(first: 3, orderBy: {createdAt: desc}) { nodes { body } } } }',
    100,
  ],
  ['the feed', '{ feed(take: 20) { comments { body author { name } } } }', 100],
  ['a deep list cursor', `{ comments(cursor: {id: "${DEEP_COMMENT}"}, take: 20) { body } }`, 100],
  [
    'a deep list cursor on a relation',
    `{ post(where: {id: "${BUSY_POST}"}) { comments(cursor: {id: "${DEEP_COMMENT}"}, take: 20) { body } } }`,
    300,
  ],
  ['the counts for 20 posts, the busy one among them', '{ posts(take: 20) { commentsCount } }', 110_000],
  ['the counts for 20 other posts', '{ posts(take: 20, skip: 20) { commentsCount } }', 2_500],
  ['a search for a rare word', '{ search(text: "needle") { __typename } }', 10],
  [
    'a chart of one day',
    '{ barChart(metric: COMMENTS_PER_DAY, days: 1, until: "2026-01-12T00:00:00Z") { values } }',
    60_000,
  ],
])('%s: no scan of the whole table', async (_, query, mostRows) => {
  const { kinds, rows } = await commentScans(query);
  expect(kinds).not.toContain('Seq Scan');
  expect(rows).toBeLessThanOrEqual(mostRows);
});

test.each([[[]], [[{ createdAt: 'desc' }]]])('a deep connection cursor, ordered by %j', async (orderBy) => {
  const page = (args: string) =>
    `commentsConnection(${args}, orderBy: $orderBy) { nodes { body } pageInfo { startCursor } }`;
  const far = await server.data(
    `query($orderBy: [CommentOrderByInput!]) { post(where: {id: "${BUSY_POST}"}) { ${page('last: 1000')} } }`,
    { orderBy },
  );
  const variables = { orderBy, after: far.post.commentsConnection.pageInfo.startCursor };
  for (const field of [
    page('first: 20, after: $after'),
    `post(where: {id: "${BUSY_POST}"}) { ${page('first: 20, after: $after')} }`,
  ]) {
    const { kinds, rows } = await commentScans(
      `query($orderBy: [CommentOrderByInput!], $after: String) { ${field} }`,
      variables,
    );
    expect(kinds).not.toContain('Seq Scan');
    expect(rows).toBeLessThanOrEqual(300);
  }
});

test.each(['id: {gt: $id}}', '}, cursor: {id: $id}'])(
  'a deep page that is filtered by a relation starts there in both tables: %s',
  async (start) => {
    const query = `query($id: ID!) { posts(take: 20, where: {comments: {some: {}}, ${start}) { id } }`;
    const before = server.statements.length;
    const { rows } = await commentScans(query, { id: '00000002-0000-7000-8000-000000009000' });
    expect(server.statements[before]).toMatch(/"postId" >=? /);
    expect(rows).toBeLessThanOrEqual(3_000);
  },
);

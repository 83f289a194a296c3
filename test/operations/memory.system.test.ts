import { readFileSync } from 'node:fs';
import { openTarget } from '../../src/db/open-target';
import { withClient } from '../../src/db/target';
import { readSettings } from '../../src/settings/settings';
import { createEmbeddedDatabase } from '../support/database';
import { serve } from '../support/processes';
import { migratedDatabase, usePostgresServer } from './support';

const GIGABYTE = 1024 ** 3;

/** 50 posts with 1,000 comments of 100 kB each. The text is stored compressed, and copied without being unpacked. */
const FIVE_GIGABYTES = `
  CREATE TEMPORARY TABLE sample AS SELECT repeat('x', 100000) AS body;
  INSERT INTO "User" (id, "updatedAt", email) VALUES (gen_random_uuid(), now(), 'ada@example.com');
  INSERT INTO "Post" (id, "updatedAt", title, published, "authorId")
    SELECT gen_random_uuid(), now(), 'Long', true, id FROM "User", generate_series(1, 50);
  DROP INDEX "Comment_search_idx";
  INSERT INTO "Comment" (id, "updatedAt", body, "postId", "authorId")
    SELECT gen_random_uuid(), now(), body, id, "authorId" FROM "Post", sample, generate_series(1, 1000);
  ANALYZE`;

const postgres = usePostgresServer();

function peakMemory(pid: number) {
  return Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) * 1024;
}

test.each([
  ['the embedded database', createEmbeddedDatabase],
  ['a server', async () => ({ env: await migratedDatabase(postgres), drop: async () => {} })],
])('asking %s for 5 GB is refused, with the process under 1 GB', async (_, prepare) => {
  const { env, drop } = await prepare();
  const target = await openTarget(readSettings(env), { report: () => {} });
  await withClient(target, (client) => client.query(FIVE_GIGABYTES)).finally(() => target.close());
  const server = await serve(env);

  for (const query of [
    '{ comments(take: 1000) { body } }',
    '{ posts(take: 50) { comments(take: 1000) { body } } }',
    '{ posts { comments(take: 1000) { body } } }',
    '{ users(take: 1) { posts(take: 50) { comments(take: 1000) { body } } } }',
  ]) {
    const { errors } = await server.request(query);
    expect([query, errors?.[0].extensions.code]).toEqual([query, 'LIMIT_EXCEEDED']);
    expect(await server.data('{ postsCount }')).toEqual({ postsCount: 50 });
  }
  expect((await server.data('{ comments(take: 300) { body } }')).comments).toHaveLength(300);
  expect(peakMemory(server.pid)).toBeLessThan(GIGABYTE);
  await server.stop();
  await drop();
});

import { createHash } from 'node:crypto';
import { idOf, idSql, TAGS, tokenOf, type Dataset } from './dataset';
import { query } from './postgres';

const WORDS = 'arbor birch cedar daisy elder fern gorse hazel ivy juniper kelp larch moss'.split(' ');
const TIME = `timestamp '2024-06-01' + n * interval '1 second'`;
const STAMPS = 'id, "createdAt", "updatedAt"';

const word = (number: string): string => `('{${WORDS.join(',')}}'::text[])[1 + (${number}) % ${WORDS.length}]`;
const rows = (count: number): string => `FROM generate_series(0, ${count - 1}::bigint) n`;

function inserts({ users, posts, comments, jobs }: Dataset): string {
  const firstTag = `n * 7 + n / ${TAGS}`;
  return `
    INSERT INTO "User" (${STAMPS}, email, name)
    SELECT ${idSql('user', 'n')}, ${TIME}, ${TIME}, 'user' || n || '@example.com', 'User ' || n ${rows(users)};

    INSERT INTO "Post" (${STAMPS}, title, content, published, "authorId")
    SELECT ${idSql('post', 'n')}, ${TIME}, ${TIME}, 'Post ' || n || ' about ' || ${word('n')},
      repeat('Some notes on growing ' || ${word('n / 3')} || '. ', 8), (n + n / ${users}) % 10 <> 0,
      ${idSql('user', `n % ${users}`)} ${rows(posts)};

    INSERT INTO "Comment" (${STAMPS}, body, "postId", "authorId")
    SELECT ${idSql('comment', 'n')}, ${TIME}, ${TIME}, 'Reply ' || n || ' on ' || ${word('n * n / 7')},
      ${idSql('post', `n % ${posts}`)}, ${idSql('user', `(n * 7919 + n / ${posts} * 31) % ${users}`)} ${rows(comments)};

    INSERT INTO "Tag" (${STAMPS}, name) SELECT ${idSql('tag', 'n')}, ${TIME}, ${TIME}, 'tag-' || n ${rows(TAGS)};

    INSERT INTO "_PostToTag" ("A", "B")
    SELECT ${idSql('post', 'n')}, ${idSql('tag', `(${firstTag} + step) % ${TAGS}`)}
    ${rows(posts)}, LATERAL (VALUES (0), (1 + n % ${TAGS - 1})) steps (step);

    INSERT INTO "Job" (${STAMPS}, title, status, "ownerId")
    SELECT ${idSql('job', 'n')}, ${TIME}, ${TIME}, 'Job ' || n, (enum_range(NULL::"JobStatus"))[1 + n % 3],
      ${idSql('user', `n % ${users}`)} ${rows(jobs)};

    INSERT INTO "Selection" (${STAMPS}, question, position, "jobId", "ownerId")
    SELECT ${idSql('selection', 'n')}, ${TIME}, ${TIME}, 'Question ' || n, n % 5,
      ${idSql('job', 'n / 5')}, ${idSql('user', `n / 5 % ${users}`)} ${rows(jobs * 5)};

    INSERT INTO "_JobToTag" ("A", "B") SELECT ${idSql('job', 'n')}, ${idSql('tag', `n % ${TAGS}`)} ${rows(jobs)};`;
}

async function signEveryoneIn(url: string, { users }: Dataset): Promise<void> {
  const numbers = Array.from({ length: users }, (_, user) => user);
  await query(
    url,
    `INSERT INTO trellis.account_tokens (token_hash, user_id, expires_at)
     SELECT *, now() + interval '7 days' FROM unnest($1::text[], $2::text[])`,
    [
      numbers.map((user) => createHash('sha256').update(tokenOf(user)).digest('hex')),
      numbers.map((user) => idOf('user', user)),
    ],
  );
}

export async function seed(url: string, dataset: Dataset): Promise<void> {
  // Loading is several times quicker with the indexes built afterwards, and without triggers or foreign key checks.
  const indexes = await query<{ name: string; definition: string }>(
    url,
    `SELECT indexrelid::regclass::text AS name, pg_get_indexdef(indexrelid) AS definition
     FROM pg_index WHERE indrelid IN ('"Post"'::regclass, '"Comment"'::regclass) AND NOT indisunique`,
  );
  await query(url, `DROP INDEX ${indexes.map(({ name }) => name).join(', ')}`);
  await query(url, `SET session_replication_role = replica; ${inserts(dataset)}`);
  await signEveryoneIn(url, dataset);
  await Promise.all(indexes.map(({ definition }) => query(url, `SET maintenance_work_mem = '256MB'; ${definition}`)));
  await query(url, 'VACUUM (FREEZE, ANALYZE)');
  await query(url, 'CHECKPOINT');
}

/** Removes what a write workload created, so that every round starts on the same tables. */
export async function undoWrites(url: string, { jobs }: Dataset): Promise<void> {
  const created = `NOT BETWEEN '${idOf('job', 0)}' AND '${idOf('job', jobs - 1)}'`;
  await query(
    url,
    `SET session_replication_role = replica;
     DELETE FROM "Selection" WHERE "jobId" ${created};
     DELETE FROM "_JobToTag" WHERE "A" ${created};
     DELETE FROM "Job" WHERE id ${created};
     TRUNCATE trellis.change_log`,
  );
  await query(url, 'VACUUM "Job", "Selection", "_JobToTag"');
}

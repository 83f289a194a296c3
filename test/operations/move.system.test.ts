import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServerDatabase, runSql } from '../support/database';
import { scratchFolder, serve, trellis } from '../support/processes';
import { createJob, migratedDatabase, usePostgresServer } from './support';

const EVERYTHING = `{
  me { id email role }
  users { id name createdAt }
  posts { id title content meta version createdAt updatedAt author { id } tags { name } comments { id body author { id } } }
  jobs { id title example status meta owner { id } tags { name } selections { id question position } }
  selections { id jobId }
}`;

const postgres = usePostgresServer();

test('embedded, backup, restore to a server: the same answers, tokens and passwords', async () => {
  const embedded = { DATA_DIR: scratchFolder() };
  const file = join(scratchFolder(), 'trellis.backup');
  const before = await serve(embedded);
  const token = await before.signUp();
  const job = await createJob(before, token, 'Ünïcode 🌱 "quoted"\\', 'key');
  const answers = await before.data(EVERYTHING, {}, token);
  expect(answers.posts.length).toBeGreaterThan(0);
  await before.stop();
  expect(await trellis(['backup', file], embedded)).toMatchObject({ code: 0 });

  const { env } = await createServerDatabase(postgres.url);
  writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -100));
  const truncated = await trellis(['restore', `${file}.cut`], env);
  expect(truncated).toMatchObject({ code: 1, stderr: expect.stringContaining('truncated') });
  expect(await trellis(['restore', file], env)).toMatchObject({ code: 0 });
  expect(await trellis(['restore', file], env)).toMatchObject({ code: 1, stderr: expect.stringContaining('has data') });

  const after = await serve(env);
  expect(await after.data(EVERYTHING, {}, token)).toEqual(answers);
  expect(await after.data(EVERYTHING, {}, await after.signIn())).toEqual(answers);
  expect(await createJob(after, token, 'Ünïcode 🌱 "quoted"\\', 'key')).toEqual(job);
  await after.stop();
});

test('a backup taken during writes holds only whole mutations', async () => {
  const source = await migratedDatabase(postgres);
  const target = await migratedDatabase(postgres);
  const file = join(scratchFolder(), 'trellis.backup');
  const server = await serve(source);
  const token = await server.signUp();
  await createJob(server, token, 'first');

  let saving = true;
  const writers = [1, 2, 3, 4].map(async (writer) => {
    for (let n = 0; saving; n++) await createJob(server, token, `${writer}-${n}`);
  });
  const backup = await trellis(['backup', file], source).finally(() => (saving = false));
  await Promise.all(writers);
  await server.stop();

  expect([backup.code, (await trellis(['restore', file], target)).code]).toEqual([0, 0]);
  const count = async (table: string) => (await runSql(target.DATABASE_URL, `SELECT FROM "${table}"`)).rowCount!;
  const jobs = await count('Job');
  expect(jobs).toBeGreaterThan(1);
  expect([await count('Selection'), await count('Tag'), await count('_JobToTag')]).toEqual([jobs * 3, jobs, jobs]);
});

import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/eventually';
import { CLI, launch, scratchFolder, serve, type Instance } from '../support/processes';
import { createJob, migratedDatabase, usePostgresServer } from './support';

/** projects/packed.system.test.ts kills a server twenty times more, with jobs running. */
const KILLS = 6;
const WRITERS = 8;

const postgres = usePostgresServer();

/** Writes until the server is gone, and notes each title that it acknowledged. */
async function write(server: Instance, token: string, name: string, acknowledged: string[]) {
  for (let n = 0; ; n++) {
    const answer = await createJob(server, token, `${name}-${n}`).catch(() => undefined);
    if (!answer) return;
    expect(answer.errors).toBeUndefined();
    acknowledged.push(`${name}-${n}`);
  }
}

test.each([
  ['the embedded database', async () => ({ DATA_DIR: scratchFolder(), DEMO_DATA: 'false' })],
  ['a server', () => migratedDatabase(postgres)],
])('kill -9 during nested writes on %s loses nothing acknowledged, and leaves nothing half', async (_, prepare) => {
  const env = { ...(await prepare()), MAX_TAKE: '10000' };
  const acknowledged: string[] = [];
  let server = await serve(env);
  const token = await server.signUp();

  for (let kill = 0; kill < KILLS; kill++) {
    const before = acknowledged.length;
    const writers = Array.from({ length: WRITERS }, (_, i) => write(server, token, `${kill}-${i}`, acknowledged));
    await eventually(() => expect(acknowledged.length).toBeGreaterThan(before + WRITERS));
    await sleep(kill * 23);
    await server.stop('SIGKILL');
    await Promise.all(writers);
    server = await serve(env);
  }

  const query = '{ jobs(take: 10000) { title selectionsCount tags { name } } selectionsCount tagsCount }';
  const { jobs, selectionsCount, tagsCount } = await server.data(query, {}, token);
  await server.stop();
  const titles = jobs.map((job: any) => job.title);
  expect(titles).toEqual(expect.arrayContaining(acknowledged));
  expect(jobs).toEqual(titles.map((title: string) => ({ title, selectionsCount: 3, tags: [{ name: title }] })));
  expect([selectionsCount, tagsCount]).toEqual([jobs.length * 3, jobs.length]);
});

test('a first start that is killed at any step is made good by the next', async () => {
  const env = { DATA_DIR: scratchFolder(), PORT: '0' };
  for (const step of [/Creating the embedded database/, /Applying migration/, /Loading the demo data/]) {
    const attempt = launch(process.execPath, [CLI, 'serve'], { env });
    await attempt.printed(step);
    await sleep(100);
    await attempt.stop('SIGKILL');
  }
  const server = await serve(env);
  expect((await server.data('{ postsCount }')).postsCount).toBeGreaterThan(0);

  await expect(serve(env)).rejects.toThrow('Another Trellis process is using the embedded database');
  expect(await server.stop()).toMatchObject({ code: 0 });
});

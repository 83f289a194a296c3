import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { eventually } from '../support/eventually';
import { doMainJob, JOB } from '../support/main-job';
import { install, NPM_ENV as env, run } from '../support/packed';
import { launch, scratchFolder, whenReady } from '../support/processes';

/** A repository of the files as they are now, with nothing installed or generated. */
async function freshClone() {
  const folder = scratchFolder();
  const files = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: PACKAGE_ROOT }).toString();
  for (const file of files.split('\0').filter((name) => name && existsSync(join(PACKAGE_ROOT, name)))) {
    cpSync(join(PACKAGE_ROOT, file), join(folder, file));
  }
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  await run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test');
  return folder;
}

describe('in a fresh clone', () => {
  let cwd: string;
  beforeAll(async () => void (cwd = await freshClone()));

  test('npm start alone gets it running, and a later start redoes nothing', async () => {
    const first = await whenReady(launch('npm', ['start'], { cwd, env }));
    expect(first.output.stderr).toMatch(/Installing[^]*Building[^]*Generating[^]*Applying migration/);
    expect(readdirSync(join(cwd, 'node_modules/@prisma/engines')).join()).not.toContain('schema-engine');
    const token = await doMainJob(first);
    await first.stop();

    const second = await whenReady(launch('npm', ['start'], { cwd, env }));
    expect(second.output.stderr).toBe('');
    expect(await second.data('{ me { jobs { selections { question } } } }', {}, token)).toEqual({
      me: { jobs: [JOB] },
    });
    await second.stop();
  });

  test('npm run dev regenerates and restarts on a change', async () => {
    const dev = await whenReady(launch('npm', ['run', 'dev'], { cwd, env }));
    const schemaFile = join(cwd, 'prisma/schema.prisma');
    writeFileSync(schemaFile, readFileSync(schemaFile, 'utf8').replace('model Tag {', '/// Reworded.\nmodel Tag {'));
    const [, url] = await dev.printed(/ready at [^]*ready at (\S+)\n/);
    expect(await (await fetch(new URL('/schema.graphql', url))).text()).toContain('Reworded.');
    expect(readFileSync(join(cwd, 'generated/schema.graphql'), 'utf8')).toContain('Reworded.');
    await dev.stop();
    await eventually(() => expect(fetch(url)).rejects.toThrow());
  });
});

test('the package installs from a Git URL, and serves', async () => {
  const cwd = scratchFolder();
  await install(cwd, `git+file://${await freshClone()}`);
  const server = await whenReady(launch('npx', ['--no', 'trellis', 'serve'], { cwd, env }));
  await doMainJob(server);
  await server.stop();

  rmSync(join(cwd, '.data'), { recursive: true });
  await run(cwd, 'npx', '--no', 'trellis', 'init');
  const starter = await whenReady(launch('npm', ['start'], { cwd, env }));
  expect(await starter.data('{ notes { id } }', {}, await starter.signUp())).toEqual({ notes: [] });
  await starter.stop();
});

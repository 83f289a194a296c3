import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { eventually } from '../support/eventually';
import { NPM_ENV as env, run } from '../support/packed';
import { launch, scratchFolder, whenReady, type Instance } from '../support/processes';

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

const JOB = { selections: [{ question: 'bla' }] };

async function doMainJob(server: Instance) {
  const token = await server.signUp();
  const mutation =
    'mutation { createJob(example: "bla", selections: { question: "bla" }) { selections { question } } }';
  expect(await server.data(mutation, {}, token)).toEqual({ createJob: JOB });
  const { feed } = await server.data('{ feed { comments { id } } }');
  expect(Math.max(...feed.map((post: any) => post.comments.length))).toBe(1);
  const explorer = await fetch(server.url, { headers: { accept: 'text/html' } });
  expect([explorer.status, await explorer.text()]).toEqual([200, expect.stringContaining('<script')]);
  return token;
}

async function installAndServe(source: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'package.json'), '{}');
  const { stderr } = await run(cwd, 'npm', 'install', '--strict-peer-deps', source);
  expect(stderr).not.toContain('ERESOLVE');
  const tools = ['prisma', '@prisma/engines', 'nexus-prisma', 'typescript', 'tsx', 'jest', 'react'];
  expect(tools.filter((name) => existsSync(join(cwd, 'node_modules', name)))).toEqual([]);

  const server = await whenReady(launch('npx', ['--no', 'trellis', 'serve'], { cwd, env }));
  await doMainJob(server);
  await server.stop();
  return cwd;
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

  test('npm pack gives a package that serves, and mounts in a typed server', async () => {
    await run(cwd, 'npm', 'pack');
    const project = await installAndServe(
      join(
        cwd,
        readdirSync(cwd).find((name) => name.endsWith('.tgz'))!,
      ),
    );

    cpSync(join(__dirname, 'mounted.mts'), join(project, 'mounted.mts'));
    const tsc = join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc');
    await run(project, process.execPath, tsc, '--strict', '--module', 'nodenext', 'mounted.mts');
    const mounted = await whenReady(launch(process.execPath, ['mounted.mjs'], { cwd: project }));
    expect(await mounted.data('{ me { email } }', {}, await mounted.signIn())).toEqual({
      me: { email: 'ada@example.com' },
    });
    await mounted.stop();
  });
});

test('the package installs from a Git URL, and serves', async () => {
  const cwd = await installAndServe(`git+file://${await freshClone()}`);
  rmSync(join(cwd, '.data'), { recursive: true });
  await run(cwd, 'npx', '--no', 'trellis', 'init');
  const starter = await whenReady(launch('npm', ['start'], { cwd, env }));
  expect(await starter.data('{ notes { id } }', {}, await starter.signUp())).toEqual({ notes: [] });
  await starter.stop();
});

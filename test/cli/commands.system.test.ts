import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { launch, PASSWORD, scratchFolder, serve, trellis } from '../support/processes';

const failure = (text: string) => ({ code: 1, stderr: expect.stringContaining(text) });
const success = (text: string) => ({ code: 0, stdout: expect.stringContaining(text) });

test('a mistake is named in a line, without a stack', async () => {
  expect(await trellis(['--help'], {})).toMatchObject(success('create-admin'));
  expect(await trellis(['migrat'], {})).toMatchObject(failure('Did you mean migrate?'));
  expect(await trellis(['backup', 'file'], {})).toMatchObject(failure('There is no database in .data.'));
  expect(await trellis(['restore', 'missing'], {})).toMatchObject(failure('Cannot read missing'));

  const cwd = scratchFolder();
  writeFileSync(join(cwd, '.env'), '\uFEFFexport PORT="http"\r\n', 'utf16le');
  const stderr = 'PORT must be a whole number from 0 to 65535, but it is "http".\n';
  expect(await trellis(['serve'], {}, { cwd })).toEqual({ code: 1, stdout: '', stderr });
});

test('demo, create-admin and set-password', async () => {
  const env = { DATA_DIR: scratchFolder() };
  const withPassword = (command: string, email: string, input: string) =>
    trellis([command, '--email', email], env, { input });

  expect(await trellis(['demo'], env)).toMatchObject(success('Loaded the demo data.'));
  expect(await trellis(['demo'], env)).toMatchObject({ code: 1 });
  expect(await withPassword('create-admin', 'root@example.com', '')).toMatchObject(failure('must hold the password'));
  expect(await withPassword('create-admin', 'root@example.com', `old ${PASSWORD}\n`)).toMatchObject({ code: 0 });
  expect(await withPassword('set-password', 'nobody@example.com', PASSWORD)).toMatchObject(failure('No user'));
  expect(await withPassword('set-password', 'root@example.com', `${PASSWORD}\r\n`)).toMatchObject({ code: 0 });

  const server = await serve(env);
  expect(await server.data('{ me { role } }', {}, await server.signIn('root@example.com'))).toEqual({
    me: { role: 'ADMIN' },
  });
  await server.stop();
});

test('a renamed column is shown as data loss before it is written, and can be migrated with its data', async () => {
  const cwd = scratchFolder();
  for (const path of ['package.json', 'dist', 'prisma', '.trellis']) {
    cpSync(join(PACKAGE_ROOT, path), join(cwd, path), { recursive: true });
  }
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const run = (...args: string[]) => launch(process.execPath, ['dist/cli.js', ...args], { cwd }).finished;
  const migrations = () => readdirSync(join(cwd, 'prisma/migrations')).filter((name) => /^\d/.test(name));
  const before = migrations();

  expect(await run('migrate', 'status')).toMatchObject({ code: 1, stdout: expect.stringMatching(/^pending/) });
  expect(await run('demo')).toMatchObject({ code: 0 });
  const schemaFile = join(cwd, 'prisma/schema.prisma');
  writeFileSync(schemaFile, readFileSync(schemaFile, 'utf8').replace(/question +String/, 'prompt String'));
  expect(await run('migrate', 'check')).toMatchObject(failure('DROP COLUMN "question"'));
  expect(await run('migrate', 'new', 'Rename question')).toMatchObject(failure('drop the column `question`'));
  expect(migrations()).toEqual(before);

  expect(await run('migrate', 'new', 'Rename question', '--accept-data-loss')).toMatchObject(success('Wrote'));
  const name = migrations().at(-1)!;
  expect(name).toMatch(/^\d{14}_rename_question$/);
  expect(await run('migrate', 'deploy')).toMatchObject(failure('failed and changed nothing'));
  expect(await run('migrate', 'status')).toMatchObject({ code: 1, stdout: expect.stringMatching(/^failed/m) });

  writeFileSync(
    join(cwd, 'prisma/migrations', name, 'migration.sql'),
    'ALTER TABLE "Selection" RENAME question TO prompt;',
  );
  expect(await run('migrate', 'resolve', '--rolled-back', name)).toMatchObject({ code: 0 });
  expect(await run('migrate', 'deploy', '--dry-run')).toMatchObject(success('RENAME question'));
  expect(await run('migrate', 'deploy')).toMatchObject({ code: 0, stderr: expect.stringContaining('Backing up') });
  expect(await run('migrate', 'status')).toMatchObject(success('up to date'));
  expect(await run('migrate', 'check')).toMatchObject(success('The migrations match'));
});

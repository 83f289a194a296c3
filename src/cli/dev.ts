import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { PACKAGE_ROOT } from '../base/package';
import { schemaFilesAt } from '../generator/prisma-schema';
import { buildFile, CONFIG_FILE, readRecord } from '../generator/record';
import { report } from './context';
import { requireSources } from './generate';

const POLL_MS = 300;

function everythingIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return [folder, ...readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))];
}

/** What the last build was made from. After a failure that may be incomplete, so `broadly` adds all of src/ and prisma/. */
function watchedFiles(broadly: boolean): string[] {
  const { files = {}, paths = { schema: 'prisma', migrations: 'prisma', generated: 'generated' } } =
    readRecord('.') ?? {};
  const sources = Object.keys(files);
  const folders = broadly ? ['src', 'prisma', ...sources.map(dirname).filter((folder) => folder.includes('/'))] : [];
  const outputs = [resolve(paths.generated) + sep, resolve(buildFile('.')) + sep];
  return [CONFIG_FILE, '.env', ...sources, ...schemaFilesAt(paths.schema)]
    .concat([...new Set([paths.migrations, ...folders])].flatMap(everythingIn))
    .filter((file) => !outputs.some((folder) => (resolve(file) + sep).startsWith(folder)));
}

/** Polled, since a watcher loses track of a file that an editor saves by replacing it. */
function hasChanged(since: number, broadly: boolean): boolean {
  return watchedFiles(broadly).some((file) => (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) > since);
}

async function dev(): Promise<void> {
  requireSources();
  let isStopping = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (isStopping = true));
  // In Trellis's own checkout, the engine's sources count too.
  const isCheckout = process.cwd() === PACKAGE_ROOT;

  while (!isStopping) {
    const startedAt = Date.now();
    const server = spawn(process.execPath, ['--enable-source-maps', process.argv[1] as string, 'serve'], {
      stdio: 'inherit',
    });
    const exited = once(server, 'exit').then(([code]) => void (code && report('Waiting for a change.')));
    while (!isStopping && !hasChanged(startedAt, isCheckout || server.exitCode !== null)) await sleep(POLL_MS);
    if (!isStopping) report('A file changed. Restarting.');
    server.kill();
    await exited;
  }
}

export const devCommand = new Command('dev')
  .description('serve, and generate and restart when a file changes')
  .action(dev);

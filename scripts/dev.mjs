import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from './lib/run.mjs';

const POLL_MS = 300;

/** Polled, since a watcher loses track of a file that an editor saves by replacing it. */
function snapshot() {
  const under = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  const files = ['.env', ...['src', 'prisma', 'explorer'].flatMap(under)];
  return files.map((file) => `${file} ${statSync(join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs}`).join();
}

let stopping = false;
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (stopping = true));

while (!stopping) {
  const before = snapshot();
  const args = ['--enable-source-maps', join(ROOT, 'scripts', 'trellis.mjs'), 'serve'];
  const server = spawn(process.execPath, args, { stdio: 'inherit' });
  const exited = once(server, 'exit').then(([code]) => code && console.error('Waiting for a change.'));
  while (!stopping && snapshot() === before) await sleep(POLL_MS);
  if (!stopping) console.error('A file changed. Restarting.');
  server.kill();
  await exited;
}

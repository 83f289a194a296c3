import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './run.mjs';

function packagesOf(lockfile) {
  const path = join(ROOT, lockfile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : undefined;
}

/** Installs the dependencies, unless npm's record of node_modules agrees with the lockfile. */
export function install() {
  const installed = packagesOf('node_modules/.package-lock.json');
  const isMissing = ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version;
  if (installed && !Object.entries(packagesOf('package-lock.json')).some(isMissing)) return;

  console.error('Installing the dependencies. The first time, this takes a minute or so.');
  const args = [installed ? 'install' : 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  // On Windows npm is a batch file, which only a shell can start.
  run('npm', args, { shell: process.platform === 'win32' });
}

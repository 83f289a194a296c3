// These scripts run before anything is installed, so they are plain JavaScript and use only Node's own modules.
import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..', '..');

export class StepFailed extends Error {}

/** Runs a program in the project's folder. What it prints is shown only if it fails. */
export function run(command, args, { env, shell = false } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    shell,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new StepFailed(error?.message ?? `${stdout}${stderr}`.trim());
}

export function runNode(args, options) {
  run(process.execPath, args, options);
}

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** Nobody sees half of the file, and a watcher is not woken when nothing has changed. */
export function writeFile(path: string, content: string): void {
  if (readIfPresent(path)?.toString() === content) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.partial`;
  writeFileSync(draft, content);
  renameSync(draft, path);
}

export function hashOf(content: string | Buffer | undefined): string {
  return content === undefined ? 'missing' : createHash('sha1').update(content).digest('hex');
}

/** A relative path with forward slashes, which means the same on every system. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, '/');
}

/** What a file in the folder `from` writes to import `to`. */
export function importPath(from: string, to: string): string {
  const path = portablePath(from, to);
  return path.startsWith('../') ? path : `./${path}`;
}

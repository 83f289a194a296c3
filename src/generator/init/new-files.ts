import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Report } from '../../db/target';

/** Writes a file unless there is one already, and says which it did. */
export function createFile(root: string, name: string, content: string, say: Report): void {
  const path = join(root, name);
  if (existsSync(path)) return say(`Kept ${name}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { flag: 'wx' });
  say(`Wrote ${name}`);
}

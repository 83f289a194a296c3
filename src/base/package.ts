import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function packageAround(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : packageAround(dirname(folder));
}

/** The checkout or the installed package, whether this code runs from src/ or from dist/. */
export const PACKAGE_ROOT = packageAround(__dirname);

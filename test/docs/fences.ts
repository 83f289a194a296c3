import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';

/** The fenced code blocks of a page: the words after the opening fence, and the text. */
export function fencesOf(page: string) {
  const markdown = readFileSync(join(PACKAGE_ROOT, page), 'utf8');
  return [...markdown.matchAll(/^ *```(.*)\n([^]*?)^ *```$/gm)].map(([, info, text]) => ({ info: info!, text: text! }));
}

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/package';
import type { Report } from '../../db/target';
import { createFile } from './new-files';

const COMPOSE_FILES = ['compose.yaml', 'compose.yml', 'docker-compose.yaml', 'docker-compose.yml'];

/** A project that ships with Docker already keeps its way. A new compose.yaml would be preferred to its own file. */
export function addShippingFiles(root: string, say: Report): void {
  const has = (name: string): boolean => existsSync(join(root, name));
  const copy = (template: string, name: string = template): void =>
    createFile(root, name, readFileSync(join(PACKAGE_ROOT, 'templates', 'shipping', template), 'utf8'), say);
  if (has('Dockerfile')) return say('Kept Dockerfile');
  copy('Dockerfile');
  copy('dockerignore', '.dockerignore');
  copy('compose.yaml', COMPOSE_FILES.find(has));
}

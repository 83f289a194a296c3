import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PACKAGE_ROOT } from '../base/package';
import { hashOf, portablePath, readIfPresent, writeFile } from './files';
import { schemaFilesAt } from './prisma-schema';

export const CONFIG_FILE = 'trellis.config.ts';

export interface ProjectPaths {
  root: string;
  /** A file, or a folder of them. */
  schema: string;
  migrations: string;
  generated: string;
}

/** What a build was made from. Its paths are relative to the project, so that a built project can be moved. */
export interface BuildRecord {
  /** Hashes of Trellis itself and of the Prisma schema. */
  engine: string;
  schema: string;
  paths: Omit<ProjectPaths, 'root'>;
  /** Hashes of the sources and the outputs. Contents are compared, since Git does not keep file times. */
  files: Record<string, string>;
}

/** The files of a built project. */
export function buildFile(root: string, name: 'build.json' | 'config.cjs' | 'client.cjs' | '' = ''): string {
  return join(root, '.trellis', name);
}

export function hasSources(root: string): boolean {
  return existsSync(join(root, CONFIG_FILE));
}

/** The folder itself if it holds a project or the build of one, and else the package with its bundled application. */
export function projectRoot(folder: string = '.'): string {
  const root = resolve(folder);
  return hasSources(root) || existsSync(buildFile(root, 'build.json')) ? root : PACKAGE_ROOT;
}

export function readRecord(root: string): BuildRecord | undefined {
  const bytes = readIfPresent(buildFile(root, 'build.json'));
  return bytes && (JSON.parse(bytes.toString()) as BuildRecord);
}

export function pathsOfRecord(root: string, { paths }: BuildRecord): ProjectPaths {
  const { schema, migrations, generated } = paths;
  return {
    root,
    schema: resolve(root, schema),
    migrations: resolve(root, migrations),
    generated: resolve(root, generated),
  };
}

function hashFile(path: string): string {
  return hashOf(readIfPresent(path));
}

export function engineHash(): string {
  return hashFile(join(PACKAGE_ROOT, 'dist', 'engine.js'));
}

export function schemaHash(schema: string): string {
  return hashOf(schemaFilesAt(schema).map(hashFile).join());
}

export function hashFiles(root: string, files: string[]): Record<string, string> {
  return Object.fromEntries(
    files.map((file) => [portablePath(root, resolve(root, file)), hashFile(resolve(root, file))]),
  );
}

export function writeRecord({ root, ...paths }: ProjectPaths, schema: string, files: Record<string, string>): void {
  const relativePaths = Object.entries(paths).map(([name, path]) => [name, portablePath(root, path)]);
  const record = { engine: engineHash(), schema, paths: Object.fromEntries(relativePaths) as object, files };
  writeFile(buildFile(root, 'build.json'), `${JSON.stringify(record, null, 2)}\n`);
}

/** The record of a build that can be run as it is. A build without its sources has nothing to be older than. */
export function currentRecord(root: string): BuildRecord | undefined {
  const record = readRecord(root);
  if (!record || !hasSources(root)) return record;
  const isCurrent =
    record.engine === engineHash() &&
    record.schema === schemaHash(resolve(root, record.paths.schema)) &&
    Object.entries(record.files).every(([file, hash]) => hashFile(resolve(root, file)) === hash);
  return isCurrent ? record : undefined;
}

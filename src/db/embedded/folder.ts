import { existsSync } from 'node:fs';
import { readFile, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { messageOf, OperatorError } from '../../base/operator-error';
import type { Report, PostgresTarget } from '../target';
import { lockFolder } from './lock';
import { startPostgres } from './postgres';

/** The major version inside the pinned PGlite. A test fails when the two part. */
export const POSTGRES_VERSION = '19';

export interface FolderOptions {
  report: Report;
  /** The extensions that can be created. Unset: all that PGlite ships. */
  extensions?: string[];
  /** Gives a new database its first content. The database comes to exist only if this succeeds. */
  initialize?: (target: PostgresTarget) => Promise<void>;
}

export function hasEmbeddedDatabase(dataDir: string): boolean {
  return existsSync(join(dataDir, 'postgres'));
}

/** Builds the database beside its place and moves it in whole, so an interrupted start leaves no half of one. */
async function create(folder: string, { initialize, extensions }: FolderOptions): Promise<void> {
  const draft = `${folder}.incomplete`;
  await rm(draft, { recursive: true, force: true });
  const target = await startPostgres(draft, extensions);
  try {
    await initialize?.(target);
  } finally {
    await target.close();
  }
  await rename(draft, folder);
}

async function checkVersion(folder: string): Promise<void> {
  const version = (await readFile(join(folder, 'PG_VERSION'), 'utf8').catch(() => '')).trim();
  if (version === POSTGRES_VERSION) return;
  throw new OperatorError(
    version === ''
      ? `${folder} is not a PostgreSQL data folder, and was left untouched. Choose another DATA_DIR.`
      : `${folder} was written by PostgreSQL ${version}, and this Trellis embeds PostgreSQL ${POSTGRES_VERSION}. ` +
          'It was left untouched. Run "trellis backup <file>" with the Trellis version that wrote it, ' +
          'then "trellis restore <file>" with this one and a new DATA_DIR.',
  );
}

/** Locks DATA_DIR and starts the database in it, creating one if there is none. */
export async function openEmbeddedTarget(dataDir: string, options: FolderOptions): Promise<PostgresTarget> {
  const folder = resolve(dataDir, 'postgres');
  const unlock = await lockFolder(dataDir);
  try {
    if (!hasEmbeddedDatabase(dataDir)) {
      options.report(`Creating the embedded database in ${dataDir}`);
      await create(folder, options);
    }
    await checkVersion(folder);
    const target = await startPostgres(folder, options.extensions).catch((error: unknown) => {
      const advice = 'If it is damaged, run "trellis restore <file>" with a new DATA_DIR.';
      throw new OperatorError(`The embedded database in ${dataDir} did not start (${messageOf(error)}). ${advice}`);
    });
    let closed: Promise<void> | undefined;
    return { ...target, close: () => (closed ??= target.close().finally(unlock)) };
  } catch (error) {
    unlock();
    throw error;
  }
}

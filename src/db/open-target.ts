import type { Settings } from '../settings/settings';
import { openEmbeddedTarget, type FolderOptions } from './embedded/folder';
import { serverTarget, type PostgresTarget } from './target';

/** The server that DATABASE_URL names, or else the embedded database in DATA_DIR. */
export async function openTarget(settings: Settings, options: FolderOptions): Promise<PostgresTarget> {
  return settings.databaseUrl ? serverTarget(settings.databaseUrl) : openEmbeddedTarget(settings.dataDir, options);
}

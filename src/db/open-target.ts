import type { Settings } from '../settings/settings';
import { openEmbeddedTarget, type FolderOptions } from './embedded/folder';
import { serverTarget, type PostgresTarget } from './target';

/** The server that DATABASE_URL names, or else the embedded database in DATA_DIR. */
export async function openTarget(settings: Settings, options: FolderOptions): Promise<PostgresTarget> {
  if (!settings.databaseUrl) return openEmbeddedTarget(settings.dataDir, options);
  const target = serverTarget(settings.databaseUrl);
  const ignored = target.url?.ignored ?? [];
  if (ignored.length > 0) options.report(`Warning: Trellis ignores these in DATABASE_URL: ${ignored.join(', ')}.`);
  return target;
}

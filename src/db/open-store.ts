import type { Settings } from '../settings/settings';
import { openEmbeddedStore, type FolderOptions } from './embedded/folder';
import { serverStore, type Store } from './store';

/** The server that DATABASE_URL names, or else the embedded database in DATA_DIR. */
export async function openStore(settings: Settings, options: FolderOptions): Promise<Store> {
  return settings.databaseUrl ? serverStore(settings.databaseUrl) : openEmbeddedStore(settings.dataDir, options);
}

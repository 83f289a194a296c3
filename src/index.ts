export type { Database } from './db/database';
export { openDatabase, type OpenOptions } from './db/open';
export { createApp, type Trellis } from './server/app';
export { readSettings, type Settings } from './settings/settings';

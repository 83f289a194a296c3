import { Command } from 'commander';
import { verifyBackup } from '../db/backup/file';
import { restoreBackup } from '../db/backup/restore';
import { loadSettings, projectMigrations, report, withConnection } from './context';

async function restore(file: string): Promise<void> {
  const settings = loadSettings();
  report(`Checking ${file}`);
  const summary = await verifyBackup(file);
  await withConnection(settings, (client) => restoreBackup(client, { ...summary, file }, projectMigrations(), report));
  console.log(`Restored ${summary.rows} rows from ${file}.`);
}

export const restoreCommand = new Command('restore')
  .description('load a backup into an empty database, embedded or on a server')
  .argument('<file>', 'a file from "trellis backup"')
  .action(restore);

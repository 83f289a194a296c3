import { Command } from 'commander';
import { writeBackup } from '../db/backup/backup';
import { loadSettings, report, requireDatabase, withConnection } from './context';

async function backup(file: string): Promise<void> {
  const settings = loadSettings();
  requireDatabase(settings);
  const rows = await withConnection(settings, (client) => writeBackup(client, file, report));
  console.log(`Saved ${rows} rows to ${file}.`);
}

export const backupCommand = new Command('backup')
  .description('save all data, as of one moment, to a new file')
  .argument('<file>', 'the file to write')
  .action(backup);

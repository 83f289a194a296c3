import type { Client } from 'pg';
import { OperatorError } from '../../base/operator-error';
import { inTransaction } from '../target';
import { engineAdapter } from './adapter';
import { lockMigrations } from './deploy';
import { migrationList, startEngine } from './engine';
import type { Migration } from './files';
import { migrationStatus, namesIn } from './status';

export type Resolution = 'applied' | 'rolled back';

/** Records a repair in the history, and runs none of the migration's SQL. */
export async function resolveMigration(
  client: Client,
  migrations: Migration[],
  migrationName: string,
  resolution: Resolution,
): Promise<void> {
  await inTransaction(client, async () => {
    await lockMigrations(client);
    const status = await migrationStatus(client, migrations);
    const candidates = resolution === 'applied' ? namesIn(status, 'failed', 'pending') : namesIn(status, 'failed');
    if (!candidates.includes(migrationName)) {
      const choice = candidates.length > 0 ? `These can: ${candidates.join(', ')}.` : 'No migration needs that.';
      throw new OperatorError(`${migrationName} cannot be marked as ${resolution}. ${choice}`);
    }
    const engine = await startEngine(await engineAdapter(client));
    if (resolution === 'rolled back') await engine.markMigrationRolledBack({ migrationName });
    else await engine.markMigrationApplied({ migrationName, migrationsList: migrationList(migrations) });
  });
}

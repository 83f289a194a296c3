import type { ClientBase, Pool } from 'pg';
import type { PrismaClient } from '../../generated/prisma/client';
import { OperatorError } from '../base/operator-error';
import type { Settings } from '../settings/settings';
import { backUpBeforeMigrating } from './backup/backup';
import { createPrismaClient } from './client';
import type { Database } from './database';
import { listenOnServer, listenThroughPool } from './listen';
import { deployMigrations } from './migrations/deploy';
import { readMigrations, type Migration } from './migrations/files';
import { migrationStatus, namesIn, pendingMigrations, type MigrationStatus } from './migrations/status';
import { openStore } from './open-store';
import type { StatementListener } from './pool/connection';
import { BoundedPool } from './pool/pool';
import { serverStore, withClient, type Report, type Store } from './store';

export interface OpenOptions {
  report?: Report;
  /** Hears every statement that is sent for a request. */
  onStatement?: StatementListener;
  /** Gives a new embedded database its first content. If this is interrupted, the next start begins again. */
  fill?: (prisma: PrismaClient) => Promise<void>;
}

/** Leaves out the migrations of a newer version, so that its failed deploy does not take this one out of service. */
async function ownStatus(client: ClientBase | Pool, migrations: Migration[]): Promise<MigrationStatus[]> {
  const status = await migrationStatus(client, migrations);
  return status.filter(({ name }) => migrations.some((migration) => migration.name === name));
}

async function requireMigrated(store: Store, dataDir: string, migrations: Migration[], report: Report): Promise<void> {
  await withClient(store, async (client) => {
    const pending = pendingMigrations(await ownStatus(client, migrations), report);
    if (pending.length === 0) return;
    if (store.kind === 'server') {
      throw new OperatorError(`Migrations are pending: ${pending.join(', ')}. Run "trellis migrate deploy" first.`);
    }
    await backUpBeforeMigrating(client, dataDir, report);
    await deployMigrations(client, migrations, report);
  });
}

async function fillStore(store: Store, settings: Settings, fill: NonNullable<OpenOptions['fill']>): Promise<void> {
  const pool = new BoundedPool(store, settings);
  try {
    await fill(createPrismaClient(pool, settings));
  } finally {
    await pool.end();
  }
}

/** Opens the database for requests. The embedded one is created and migrated as needed; a server must be migrated. */
export async function openDatabase(settings: Settings, options: OpenOptions = {}): Promise<Database> {
  const { report = () => {}, onStatement, fill } = options;
  const migrations = readMigrations();
  const store = await openStore(settings, {
    report,
    initialize: async (draft) => {
      await withClient(draft, (client) => deployMigrations(client, migrations, report));
      if (fill) await fillStore(draft, settings, fill);
    },
  });
  try {
    await requireMigrated(store, settings.dataDir, migrations, report);
  } catch (error) {
    await store.close();
    throw error;
  }

  const pool = new BoundedPool(store, settings, { report, onStatement });
  const prisma = createPrismaClient(pool, settings);
  const directUrl = settings.directDatabaseUrl ?? settings.databaseUrl;
  const listener = directUrl ? listenOnServer(serverStore(directUrl).config, report) : listenThroughPool(pool);
  let closed: Promise<void> | undefined;

  async function close(): Promise<void> {
    await listener.close();
    await prisma.$disconnect();
    await pool.end();
    await store.close();
  }

  return {
    kind: store.kind,
    prisma,
    isReady: () =>
      ownStatus(pool, migrations).then(
        (status) => namesIn(status, 'pending', 'failed').length === 0,
        () => false,
      ),
    listen: (channel, onPayload) => listener.listen(channel, onPayload),
    close: () => (closed ??= close()),
  };
}

import type { ClientBase, Pool } from 'pg';
import type { PrismaClient } from '../../generated/prisma/client';
import { OperatorError } from '../base/operator-error';
import type { Settings } from '../settings/settings';
import { backUpBeforeMigrating } from './backup/backup';
import { createPrismaClient } from './prisma-client';
import type { Database } from './database';
import { listenOnServer, listenThroughPool } from './listen';
import { deployMigrations } from './migrations/deploy';
import { readMigrations, type Migration } from './migrations/files';
import { migrationStatus, namesIn, pendingMigrations, type MigrationStatus } from './migrations/status';
import { openTarget } from './open-target';
import type { StatementListener } from './pool/connection';
import { BoundedPool } from './pool/pool';
import { serverTarget, withClient, type Report, type PostgresTarget } from './target';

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

async function requireMigrated(
  target: PostgresTarget,
  dataDir: string,
  migrations: Migration[],
  report: Report,
): Promise<void> {
  await withClient(target, async (client) => {
    const pending = pendingMigrations(await ownStatus(client, migrations), report);
    if (pending.length === 0) return;
    if (target.kind === 'server') {
      throw new OperatorError(`Migrations are pending: ${pending.join(', ')}. Run "trellis migrate deploy" first.`);
    }
    await backUpBeforeMigrating(client, dataDir, report);
    await deployMigrations(client, migrations, report);
  });
}

async function fillTarget(
  target: PostgresTarget,
  settings: Settings,
  fill: NonNullable<OpenOptions['fill']>,
): Promise<void> {
  const pool = new BoundedPool(target, settings);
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
  const target = await openTarget(settings, {
    report,
    initialize: async (draft) => {
      await withClient(draft, (client) => deployMigrations(client, migrations, report));
      if (fill) await fillTarget(draft, settings, fill);
    },
  });
  try {
    await requireMigrated(target, settings.dataDir, migrations, report);
  } catch (error) {
    await target.close();
    throw error;
  }

  const pool = new BoundedPool(target, settings, { report, onStatement });
  const prisma = createPrismaClient(pool, settings);
  const directUrl = settings.directDatabaseUrl ?? settings.databaseUrl;
  const listener = directUrl ? listenOnServer(serverTarget(directUrl).config, report) : listenThroughPool(pool);
  let closed: Promise<void> | undefined;

  async function close(): Promise<void> {
    await listener.close();
    await prisma.$disconnect();
    await pool.end();
    await target.close();
  }

  return {
    kind: target.kind,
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

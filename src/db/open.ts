import type { ClientBase, Pool } from 'pg';
import { OperatorError } from '../base/operator-error';
import type { Settings } from '../settings/settings';
import { backUpBeforeMigrating } from './backup/backup';
import type { OpenDatabase } from './database';
import { startPostgres } from './embedded/postgres';
import { listenOnServer, listenThroughPool } from './listen';
import { deployMigrations } from './migrations/deploy';
import { readMigrations, type Migration } from './migrations/files';
import { migrationStatus, namesIn, pendingMigrations, type MigrationStatus } from './migrations/status';
import { openTarget } from './open-target';
import { hasOwnTables } from './own/tables';
import type { StatementListener } from './pool/connection';
import { BoundedPool } from './pool/pool';
import { createPrismaClient, createPrismaLender, type AnyPrismaClient, type PrismaClientClass } from './prisma-client';
import { serverTarget, withClient, type PostgresTarget, type Report } from './target';
import { runTransaction } from './transaction';

/** What a project brings to its database. */
export interface DatabaseSource {
  migrationsFolder: string;
  PrismaClient: PrismaClientClass;
}

export interface ConnectOptions<Client = AnyPrismaClient> {
  report?: Report;
  /** Hears every statement that is sent for a request. */
  onStatement?: StatementListener;
  /** Gives a new embedded database its first content. If this is interrupted, the next start begins again. */
  fill?: (prisma: Client) => Promise<void>;
  /** A new embedded database that is never written to disk, whatever the settings say. */
  inMemory?: boolean;
}

const SCHEMA = 'public';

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
    if (pending.length === 0 && (await hasOwnTables(client))) return;
    if (target.kind === 'server') {
      const lack =
        pending.length > 0
          ? `Migrations are pending: ${pending.join(', ')}.`
          : 'The tables of Trellis itself, in the schema "trellis", are missing or old.';
      throw new OperatorError(`${lack} Run "trellis migrate deploy" first.`);
    }
    await backUpBeforeMigrating(client, dataDir, report);
    await deployMigrations(client, migrations, report);
  });
}

/** Opens the database for requests. The embedded one is created and migrated as needed; a server must be migrated. */
export async function connectDatabase(
  settings: Settings,
  { migrationsFolder, PrismaClient }: DatabaseSource,
  { report = () => {}, onStatement, fill, inMemory }: ConnectOptions = {},
): Promise<OpenDatabase> {
  const migrations = readMigrations(migrationsFolder);

  async function initialize(blank: PostgresTarget): Promise<void> {
    await withClient(blank, (client) => deployMigrations(client, migrations, report));
    if (!fill) return;
    const pool = new BoundedPool(blank, settings);
    await fill(createPrismaClient(PrismaClient, pool, SCHEMA, settings)).finally(() => pool.end());
  }

  const target = await (inMemory ? startPostgres() : openTarget(settings, { report, initialize }));
  try {
    await (inMemory ? initialize(target) : requireMigrated(target, settings.dataDir, migrations, report));
  } catch (error) {
    await target.close();
    throw error;
  }

  const pool = new BoundedPool(target, settings, { report, onStatement });
  const prisma = createPrismaClient(PrismaClient, pool, SCHEMA, settings);
  const directUrl = target.kind === 'server' && (settings.directDatabaseUrl ?? settings.databaseUrl);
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
    schema: SCHEMA,
    prisma,
    pool,
    lendPrisma: createPrismaLender(PrismaClient, SCHEMA),
    transaction: (work, options) => runTransaction(pool, settings.limits, work, options),
    isReady: () =>
      ownStatus(pool, migrations).then(
        (status) => namesIn(status, 'pending', 'failed').length === 0,
        () => false,
      ),
    listen: (channel, onPayload) => listener.listen(channel, onPayload),
    close: () => (closed ??= close()),
  };
}

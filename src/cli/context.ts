import type { Client } from 'pg';
import type { PrismaClient } from '../../generated/prisma/client';
import { OperatorError } from '../base/operator-error';
import { hasEmbeddedDatabase } from '../db/embedded/folder';
import { openDatabase, type OpenOptions } from '../db/open';
import { openTarget } from '../db/open-target';
import { withClient } from '../db/target';
import { withEnvFile } from '../settings/env-file';
import { readSettings, type Settings } from '../settings/settings';

export function loadSettings(): Settings {
  return readSettings(withEnvFile(process.env));
}

/** Progress goes to standard error, which leaves standard output to a command's result. */
export function report(message: string): void {
  console.error(message);
}

/** Whether there is a database to look at. Opening an embedded one that is not there would create it. */
export function hasDatabase({ databaseUrl, dataDir }: Settings): boolean {
  return databaseUrl !== undefined || hasEmbeddedDatabase(dataDir);
}

export function requireDatabase(settings: Settings): void {
  if (hasDatabase(settings)) return;
  throw new OperatorError(`There is no database in ${settings.dataDir}. Check DATA_DIR, or set DATABASE_URL.`);
}

/** Whichever command creates the embedded database gives it the sample content, if DEMO_DATA says so. */
export function openOptions({ demoData }: Settings): OpenOptions {
  return { report, fill: demoData ? fillWithDemoData : undefined };
}

export async function fillWithDemoData(prisma: PrismaClient): Promise<void> {
  report('Loading the demo data');
  const { loadDemoData } = await import('../app/demo');
  await loadDemoData(prisma);
}

/** Lends the migrated database. */
export async function withPrisma(settings: Settings, work: (prisma: PrismaClient) => Promise<void>): Promise<void> {
  const database = await openDatabase(settings, openOptions(settings));
  try {
    await work(database.prisma);
  } finally {
    await database.close();
  }
}

/** Lends a connection to the database as it is, migrated or not. */
export async function withConnection<Result>(
  settings: Settings,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const target = await openTarget(settings, { report });
  try {
    return await withClient(target, work);
  } finally {
    await target.close();
  }
}

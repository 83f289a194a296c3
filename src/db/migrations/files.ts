import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../base/operator-error';

export interface Migration {
  /** The name of its folder, which starts with a timestamp. */
  name: string;
  sql: string;
}

export const MIGRATION_FILE = 'migration.sql';

/** The migrations in Prisma's folder format, oldest first. */
export function readMigrations(folder: string): Migration[] {
  if (!existsSync(folder)) return [];
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return entries
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const file = join(folder, name, MIGRATION_FILE);
      if (!existsSync(file)) throw new OperatorError(`${file} is missing. Restore it, or delete its folder.`);
      return { name, sql: readFileSync(file, 'utf8') };
    });
}

/** The time in UTC as Prisma spells it in a migration's name, such as 20260131235959. */
export function timestamp(): string {
  return new Date().toISOString().replace(/\D/g, '').slice(0, 14);
}

/** Writes a migration that sorts after all the others, even if the clock is behind theirs, and returns its file. */
export function writeMigration(label: string, sql: string, folder: string): string {
  const later = readMigrations(folder).map(({ name }) => (parseInt(name, 10) || 0) + 1);
  const migrationFolder = join(folder, `${Math.max(Number(timestamp()), ...later)}_${label}`);
  mkdirSync(migrationFolder, { recursive: true });
  writeFileSync(join(migrationFolder, MIGRATION_FILE), sql);
  return join(migrationFolder, MIGRATION_FILE);
}

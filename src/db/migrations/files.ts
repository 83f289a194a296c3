import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OperatorError } from '../../base/operator-error';
import { MIGRATIONS_FOLDER } from '../project';

export interface Migration {
  /** The name of its folder, which starts with a timestamp. */
  name: string;
  sql: string;
}

export const MIGRATION_FILE = 'migration.sql';

/** The migrations in Prisma's folder format, oldest first. */
export function readMigrations(folder: string = MIGRATIONS_FOLDER): Migration[] {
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

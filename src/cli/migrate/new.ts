import { relative } from 'node:path';
import { Command } from 'commander';
import { OperatorError } from '../../base/operator-error';
import { addMigration, draftFromSchema, reportList } from './project';

interface Options {
  acceptDataLoss?: boolean;
  empty?: boolean;
}

const MAX_LABEL_LENGTH = 100;

function labelFor(name: string): string {
  const label = name
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.join('_');
  if (label && label.length <= MAX_LABEL_LENGTH) return label;
  throw new OperatorError(`Name the migration in 1 to ${MAX_LABEL_LENGTH} letters and digits, such as add_projects.`);
}

function confirmRisks(risks: string[], { acceptDataLoss }: Options): void {
  if (risks.length === 0) return;
  reportList('These steps mean data loss, or can fail on a filled table:', risks);
  if (acceptDataLoss) return;
  throw new OperatorError(
    'Nothing was written. Add --accept-data-loss to write the migration. To keep the data, as in a rename, ' +
      'then edit its SQL before it is applied.',
  );
}

function write(label: string, sql: string): void {
  console.log(
    `Wrote ${relative('.', addMigration(label, sql))}. Read it, then apply it with "trellis migrate deploy".`,
  );
}

async function create(name: string, options: Options): Promise<void> {
  const label = labelFor(name);
  if (options.empty) return write(label, '-- Write the SQL here.\n');
  const { sql, scripts, failure, risks, droppedIndexes } = await draftFromSchema();
  if (!sql) return console.log('The migrations match schema.prisma. Nothing was written.');
  if (failure) {
    throw new OperatorError(
      `${sql}\n${failure.message}\nNothing was written. Add --empty, and put a mended version of the above in that file.`,
    );
  }
  confirmRisks(risks, options);
  reportList('Dropped, since schema.prisma no longer has them:', droppedIndexes);

  const warnings = risks.map((risk) => `-- Warning: ${risk}\n`).join('');
  // PostgreSQL lets a new enum value be used only after a commit.
  for (const script of scripts.slice(0, -1)) write(`${label}_enum_values`, script);
  write(label, `${warnings && `${warnings}\n`}${scripts.at(-1)}`);
}

export const newCommand = new Command('new')
  .description('write the migration for a changed schema.prisma, without touching your database')
  .argument('<name>', 'what it does, such as add_projects')
  .option('--accept-data-loss', 'write it even if a step loses data or can fail on a filled table')
  .option('--empty', 'write an empty migration, for SQL of your own')
  .action(create);

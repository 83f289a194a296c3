import { relative, sep } from 'node:path';
import { Command } from 'commander';
import { OperatorError } from '../../base/operator-error';
import type { Draft } from '../../db/migrations/draft';
import { writeMigration } from '../../db/migrations/files';
import { projectPaths, report } from '../context';
import { draftFromSchema } from './check';

interface Options {
  acceptDataLoss?: boolean;
  empty?: boolean;
}

const MAX_LABEL_LENGTH = 100;
const EMPTY: Draft = { sql: '-- Write the SQL here.\n', risks: [] };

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
  report(['These steps mean data loss, or can fail on a filled table:', ...risks].join('\n  - '));
  if (acceptDataLoss) return;
  throw new OperatorError(
    'Nothing was written. Add --accept-data-loss to write the migration. To keep the data, as in a rename, ' +
      'then edit its SQL before it is applied.',
  );
}

async function create(name: string, options: Options): Promise<void> {
  const { root, migrations } = projectPaths();
  if (root.split(sep).includes('node_modules')) {
    throw new OperatorError('This folder has no trellis.config.ts. Run "trellis init" to start a project in it.');
  }
  const label = labelFor(name);
  const draft = options.empty ? EMPTY : await draftFromSchema();
  if (!draft) return console.log('The migrations match schema.prisma. Nothing was written.');
  confirmRisks(draft.risks, options);
  const warnings = draft.risks.map((risk) => `-- Warning: ${risk}\n`).join('');
  const file = writeMigration(label, warnings ? `${warnings}\n${draft.sql}` : draft.sql, migrations);
  console.log(`Wrote ${relative('.', file)}. Read it, then apply it with "trellis migrate deploy".`);
}

export const newCommand = new Command('new')
  .description('write the migration for a changed schema.prisma, without touching your database')
  .argument('<name>', 'what it does, such as add_projects')
  .option('--accept-data-loss', 'write it even if a step loses data or can fail on a filled table')
  .option('--empty', 'write an empty migration, for SQL of your own')
  .action(create);

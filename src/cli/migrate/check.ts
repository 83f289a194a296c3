import { Command } from 'commander';
import { OperatorError } from '../../base/operator-error';
import { draftMigration, type Draft } from '../../db/migrations/draft';
import { readPrismaSchema } from '../../generator/prisma-schema';
import { projectMigrations, projectPaths, report } from '../context';

export function draftFromSchema(): Promise<Draft | undefined> {
  report('Comparing schema.prisma with the migrations, on a throwaway database');
  return draftMigration(projectMigrations(), readPrismaSchema(projectPaths().schema).files);
}

async function check(): Promise<void> {
  const draft = await draftFromSchema();
  if (draft) throw new OperatorError(`${draft.sql}\nNo migration has the above. Run "trellis migrate new <name>".`);
  console.log('The migrations match schema.prisma.');
}

export const checkCommand = new Command('check')
  .description('fail if schema.prisma and the migrations disagree')
  .action(check);

import { Command } from 'commander';
import { OperatorError } from '../../base/operator-error';
import { draftFromSchema } from './project';

async function check(): Promise<void> {
  const { sql } = await draftFromSchema();
  if (sql) throw new OperatorError(`${sql}\nNo migration has the above. Run "trellis migrate new <name>".`);
  console.log('The migrations match schema.prisma.');
}

export const checkCommand = new Command('check')
  .description('fail if schema.prisma and the migrations disagree')
  .action(check);

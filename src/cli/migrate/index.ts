import { Command } from 'commander';
import { baselineCommand } from './baseline';
import { checkCommand } from './check';
import { deployCommand } from './deploy';
import { newCommand } from './new';
import { resolveCommand } from './resolve';
import { statusCommand } from './status';

export const migrateCommand = new Command('migrate')
  .description('write, inspect and apply Prisma migrations')
  .addCommand(newCommand)
  .addCommand(checkCommand)
  .addCommand(statusCommand)
  .addCommand(deployCommand)
  .addCommand(baselineCommand)
  .addCommand(resolveCommand);

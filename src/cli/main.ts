#!/usr/bin/env node
import { Command } from 'commander';
import { description, version } from '../../package.json';
import { TrellisError } from '../base/errors';
import { OperatorError } from '../base/operator-error';
import { sqlFailureOf } from '../db/sql-state';
import { backupCommand } from './backup';
import { createAdminCommand } from './create-admin';
import { demoCommand } from './demo';
import { migrateCommand } from './migrate';
import { restoreCommand } from './restore';
import { sdlCommand } from './sdl';
import { serveCommand } from './serve';
import { setPasswordCommand } from './set-password';

/** A stack is shown only for a fault in Trellis itself. */
function explain(error: unknown): unknown {
  if (error instanceof OperatorError || error instanceof TrellisError) return error.message;
  const failure = sqlFailureOf(error);
  return failure ? `The database answered: ${failure.message}` : error;
}

const program = new Command('trellis')
  .description(description)
  .version(version)
  .addHelpText('after', '\nSettings come from the environment and from ./.env. The exit code is 0 on success, else 1.')
  .addCommand(serveCommand)
  .addCommand(migrateCommand)
  .addCommand(backupCommand)
  .addCommand(restoreCommand)
  .addCommand(demoCommand)
  .addCommand(createAdminCommand)
  .addCommand(setPasswordCommand)
  .addCommand(sdlCommand);

program.parseAsync().catch((error: unknown) => {
  console.error(explain(error));
  process.exitCode = 1;
});

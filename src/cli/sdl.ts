import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { buildSchema as parseSdl, findBreakingChanges, findDangerousChanges, type GraphQLSchema } from 'graphql';
import { printSdl } from '../schema/sdl';
import { messageOf, OperatorError } from '../base/operator-error';
import { decodeText } from '../base/text-file';
import { currentProject, loadEnvFile } from './context';

function readSchema(file: string): GraphQLSchema {
  try {
    return parseSdl(decodeText(readFileSync(file), file));
  } catch (error) {
    throw new OperatorError(`Cannot read a schema from ${file}: ${messageOf(error)}`);
  }
}

function section(title: string, changes: { description: string }[]): string {
  return changes.length > 0 ? `${title}:\n${changes.map(({ description }) => `  ${description}\n`).join('')}` : '';
}

function check(file: string, sdl: string): void {
  const before = readSchema(file);
  const now = parseSdl(sdl);
  const breaking = findBreakingChanges(before, now);
  process.stdout.write(section('Breaking changes', breaking));
  process.stdout.write(section('Dangerous changes', findDangerousChanges(before, now)));
  if (breaking.length > 0) process.exitCode = 1;
  else process.stdout.write(`Nothing breaks a client of ${file}.\n`);
}

export const sdlCommand: Command = new Command('sdl')
  .description('print the GraphQL schema; needs no database')
  .option('--check <old file>', 'list the changes since an older schema, and exit with 1 if one breaks clients')
  .action(async (options: { check?: string }) => {
    loadEnvFile();
    const { config, datamodel } = await currentProject();
    const { assemble } = await import('../schema/assemble');
    const sdl = printSdl(assemble(config, datamodel).schema);
    if (options.check === undefined) process.stdout.write(sdl);
    else check(options.check, sdl);
  });

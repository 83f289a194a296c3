import { relative } from 'node:path';
import { Command, Option } from 'commander';
import { OperatorError } from '../base/operator-error';
import type { Redo } from '../generator/generate';
import { CONFIG_FILE, hasSources } from '../generator/record';
import { loadEnvFile, projectPaths, report } from './context';

export function requireSources(): void {
  if (!hasSources('.')) throw new OperatorError(`This folder has no ${CONFIG_FILE}. Run "trellis init" to make one.`);
}

export async function generateHere(redo: Redo, tell: (message: string) => void = report): Promise<void> {
  requireSources();
  loadEnvFile();
  const { generate } = await import('../generator/generate');
  await generate(process.cwd(), redo, tell);
}

async function run({ ifStale }: { ifStale?: boolean }): Promise<void> {
  // Whatever starts this with --if-stale passes standard output on as progress, and takes the rest for the error.
  await (ifStale ? generateHere('nothing', console.log) : generateHere('graphql'));
  if (!ifStale)
    console.log(`Wrote the client, the types and schema.graphql to ${relative('.', projectPaths().generated)}.`);
}

export const generateCommand = new Command('generate')
  .description('write the Prisma client, the types and the GraphQL schema; needs no database')
  .addOption(new Option('--if-stale').hideHelp())
  .action(run);

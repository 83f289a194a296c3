import { Command } from 'commander';
import { generateHere } from './generate';

async function build(): Promise<void> {
  await generateHere('all');
  console.log(
    'Built the project in .trellis/. "trellis serve" needs only that folder, the migrations and node_modules.',
  );
}

export const buildCommand = new Command('build')
  .description('generate and compile everything afresh, so that the project runs without its sources')
  .action(build);

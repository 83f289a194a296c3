import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { adoptProject } from '../generator/init/adopt';
import { addShippingFiles } from '../generator/init/shipping';
import { writeStarter } from '../generator/init/starter';
import { findPaths } from '../generator/paths';
import { hasSources } from '../generator/record';
import { generateHere } from './generate';

async function init(): Promise<void> {
  const paths = findPaths(process.cwd());
  const say = (line: string): void => console.log(line);
  const isFirstRun = !hasSources(paths.root);
  const nextSteps = existsSync(paths.schema) ? await adoptProject(paths, say) : writeStarter(paths.root, say);
  if (isFirstRun) addShippingFiles(paths.root, say);
  await generateHere('graphql', say);
  console.log(`\n${nextSteps}`);
}

export const initCommand = new Command('init')
  .description('add Trellis to the Prisma project in this folder, or start a new project; overwrites nothing')
  .action(init);

import { Command } from 'commander';
import { OperatorError } from '../base/operator-error';
import { currentProject, loadSettings, withDatabase } from './context';

async function demo(): Promise<void> {
  // With DEMO_DATA on, a new embedded database would be filled as it is opened, and then refused for having data.
  const settings = { ...loadSettings(), demoData: false };
  const fill = (await currentProject()).config.demo;
  if (!fill) throw new OperatorError('This project has no sample content. Give it as "demo" in trellis.config.ts.');
  await withDatabase(settings, ({ prisma }) => fill(prisma));
  console.log('Loaded the demo data.');
}

export const demoCommand = new Command('demo').description('load sample content into an empty database').action(demo);

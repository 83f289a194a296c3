import { Command } from 'commander';
import { fillWithDemoData, loadSettings, withPrisma } from './context';

async function demo(): Promise<void> {
  // With DEMO_DATA on, a new embedded database would be filled as it is opened, and then refused for having data.
  await withPrisma({ ...loadSettings(), demoData: false }, fillWithDemoData);
  console.log('Loaded the demo data.');
}

export const demoCommand = new Command('demo').description('load sample content into an empty database').action(demo);

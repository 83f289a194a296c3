import { Command } from 'commander';
import { runUntilStopped } from './until-stopped';

export const workCommand = new Command('work')
  .description("run the project's jobs, with no API, until it is stopped")
  .action(() =>
    runUntilStopped(async (settings, database, logger) => {
      const { startWorker } = await import('../server/start');
      return { greeting: 'Trellis is ready for jobs', close: await startWorker(settings, database, logger) };
    }),
  );

import { Command } from 'commander';
import { runUntilStopped } from './until-stopped';

export const serveCommand = new Command('serve')
  .description('generate what is missing or stale, and run the GraphQL server and the jobs until it is stopped')
  .action(() =>
    runUntilStopped(async (settings, database, logger) => {
      // Loaded here, so that the other commands start without Express and Apollo.
      const { startServer } = await import('../server/start');
      const server = await startServer(settings, database, logger);
      return { greeting: `Trellis is ready at ${server.url}`, close: () => server.close() };
    }),
  );

import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { currentProject, loadSettings, openCurrent, report } from './context';

/** After the requests have had their time, closing the database gets this much more. */
const CLOSE_MS = 5_000;

/** Later signals are ignored: Ctrl-C under npm arrives twice, once from the terminal and once from npm. */
function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
}

function exitAfter(ms: number): void {
  setTimeout(() => {
    report('Trellis did not stop in time, and is exiting. The database rolls back what was not committed.');
    process.exit(1);
  }, ms).unref();
}

async function serve(): Promise<void> {
  const settings = loadSettings();
  // On a large machine, V8 would let garbage grow to four times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=100');
  // Loaded here, so that the other commands start without Express and Apollo.
  const { createLogger } = await import('../server/logger');
  const { startServer } = await import('../server/start');
  const logger = createLogger(settings);

  let tell = report;
  const database = await openCurrent(settings, await currentProject(), { report: (message) => tell(message) });
  try {
    const server = await startServer(settings, database, logger);
    const stopped = stopSignal();
    // From here on, messages belong in the JSON log.
    tell = (message) => logger.warn(message);
    console.log(`Trellis is ready at ${server.url}`);
    await stopped;
    logger.info('Shutting down');
    exitAfter(settings.shutdownGraceMs + CLOSE_MS);
    await server.close();
  } finally {
    await database.close();
  }
}

export const serveCommand = new Command('serve')
  .description('generate what is missing or stale, and run the GraphQL server until it is stopped')
  .action(serve);

import { setFlagsFromString } from 'node:v8';
import type { ProjectDatabase } from '../server/api';
import { createLogger, type Logger } from '../server/logger';
import type { Settings } from '../settings/settings';
import { currentProject, loadSettings, openCurrent, report } from './context';

/** After the requests and jobs have had their time, closing the database gets this much more. */
const CLOSE_MS = 5_000;

type Start = (
  settings: Settings,
  database: ProjectDatabase,
  logger: Logger,
) => Promise<{ greeting: string; close(): Promise<void> }>;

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

/** Opens the project's database, starts something on it, and shuts both down at a signal. */
export async function runUntilStopped(start: Start): Promise<void> {
  const settings = loadSettings();
  // On a large machine, V8 would let garbage grow to four times the live heap before it collects.
  setFlagsFromString('--heap-growing-percent=100');
  const logger = createLogger(settings);

  let tell = report;
  const database = await openCurrent(settings, await currentProject(), { report: (message) => tell(message) });
  try {
    const started = await start(settings, database, logger);
    const stopped = stopSignal();
    // A signal's listener does not keep a process alive, and an idle worker has nothing else that does.
    setInterval(() => {}, 60_000);
    // From here on, messages belong in the JSON log.
    tell = (message) => logger.warn(message);
    console.log(started.greeting);
    await stopped;
    logger.info('Shutting down');
    exitAfter(settings.shutdownGraceMs + CLOSE_MS);
    await started.close();
  } finally {
    await database.close();
  }
}

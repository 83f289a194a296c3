import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { messageOf, OperatorError } from '../base/operator-error';
import { createApi, type ProjectDatabase } from './api';
import type { Settings } from '../settings/settings';
import { buildApp, type Trellis } from './app';
import { SECURITY_HEADERS } from './http/headers';
import { declineUpgrade, refuseUpgrade } from './http/upgrade';
import { createLogger, type Logger } from './logger';
import { Metrics } from './metrics';
import { Worker } from './worker';

/** Longer than the minute for which load balancers keep a connection, so that it is they who close it. */
const KEEP_ALIVE_MS = 65_000;
const REQUEST_MS = 120_000;

export interface RunningServer {
  /** Ends in /graphql. */
  url: string;
  metricsUrl?: string;
  /** Stops listening, lets running requests finish, and closes the API. The database stays open. */
  close(): Promise<void>;
}

function createHttpServer({ app, endpoint, upgrade }: Trellis): Server {
  app.use(
    (_request, response) =>
      void response.set(SECURITY_HEADERS).status(404).type('text').send('The API is at /graphql.\n'),
  );
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_MS }, (request, response) => {
    // Express swaps the prototypes of both objects, which slows all of Node's code that touches them.
    if (request.method === 'POST' && request.url === '/graphql') endpoint(request, response);
    else app(request, response);
  });
  return server.on('upgrade', (request, stream, head) => {
    if (request.headers.upgrade?.toLowerCase() !== 'websocket') declineUpgrade(server, request, stream, head);
    else if (/^\/graphql\/?(\?|$)/.test(request.url ?? '')) upgrade(request, stream, head);
    else refuseUpgrade(stream, '404 Not Found');
  });
}

/** Returns the origin that the server listens on. `prefix` starts the names of the two settings. */
async function listen(server: Server, host: string, port: number, prefix: string): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new OperatorError(
      isTaken
        ? `Port ${port} is in use. Stop the program that has it, or set ${prefix}PORT to another.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Check ${prefix}HOST and ${prefix}PORT.`,
    );
  }
  return `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** Closes each connection when its answer has gone out, and all that are left when the time is up. */
async function stopListening(server: Server, graceMs: number): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}

/** Runs the project's jobs with no API. Returns the function that stops it. */
export async function startWorker(
  settings: Settings,
  database: ProjectDatabase,
  logger: Logger,
): Promise<() => Promise<void>> {
  const { metricsHost, metricsPort, shutdownGraceMs } = settings;
  const { services } = createApi(database, settings, logger);
  if (services.jobs.handlers.size === 0)
    throw new OperatorError('The project has no jobs. Add them to `jobs` in trellis.config.ts.');
  if (settings.jobConcurrency === 0)
    throw new OperatorError('JOB_CONCURRENCY is 0, so this would run nothing. Raise it for this process.');
  const metrics = metricsPort === undefined ? undefined : new Metrics(database.pool);
  const metricsServer = metrics?.createServer();
  if (metricsServer) await listen(metricsServer, metricsHost, metricsPort ?? 0, 'METRICS_');
  const worker = new Worker(services, metrics);
  await worker.start();
  return async () => {
    await worker.stop(Date.now() + shutdownGraceMs);
    if (metricsServer) await stopListening(metricsServer, 0);
    logger.flush();
  };
}

export async function startServer(
  settings: Settings,
  database: ProjectDatabase,
  logger: Logger = createLogger(settings),
): Promise<RunningServer> {
  const { host, port, metricsHost, metricsPort = 0, shutdownGraceMs } = settings;
  const trellis = await buildApp(settings, database, logger);
  const server = createHttpServer(trellis);
  const metricsServer = trellis.metrics?.createServer();

  async function close(): Promise<void> {
    await Promise.all([stopListening(server, shutdownGraceMs), trellis.close()]);
    if (metricsServer) await stopListening(metricsServer, 0);
    logger.flush();
  }

  try {
    const url = `${await listen(server, host, port, '')}/graphql`;
    const metricsUrl = metricsServer && `${await listen(metricsServer, metricsHost, metricsPort, 'METRICS_')}/metrics`;
    let closed: Promise<void> | undefined;
    return { url, metricsUrl, close: () => (closed ??= close()) };
  } catch (error) {
    await close();
    throw error;
  }
}

import { openConnection, type Connection } from './connection';
import type { Server } from './servers';

export const CONNECTIONS = 16;

export interface Load {
  latenciesMs: number[];
  seconds: number;
}

/** Names the server in a failure, and adds what it logged. */
export async function withConnection<T>(server: Server, work: (connection: Connection) => Promise<T>): Promise<T> {
  let connection: Connection | undefined;
  try {
    connection = await openConnection(server.port);
    return await work(connection);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`${server.title} failed. ${reason}\nThe end of its log:\n${server.output()}`, { cause });
  } finally {
    connection?.close();
  }
}

/** Each connection sends its next request when it has the last answer. The first error ends the load. */
export async function applyLoad(
  server: Server,
  nextRequest: () => Buffer,
  seconds: number,
  connections = CONNECTIONS,
): Promise<Load> {
  const latenciesMs: number[] = [];
  const start = performance.now();
  let deadline = start + seconds * 1000;

  async function keepSending(connection: Connection): Promise<void> {
    do {
      const request = nextRequest();
      const sent = performance.now();
      await connection.send(request);
      latenciesMs.push(performance.now() - sent);
    } while (performance.now() < deadline);
  }

  try {
    await Promise.all(Array.from({ length: connections }, () => withConnection(server, keepSending)));
  } finally {
    deadline = 0;
  }
  return { latenciesMs, seconds: (performance.now() - start) / 1000 };
}

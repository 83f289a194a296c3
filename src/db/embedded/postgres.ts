import type { PostgresTarget } from '../target';
import { ThreadSocket } from './socket';
import { PostgresThread } from './thread';

/** Starts PGlite on a folder, or in memory. It serves one connection at a time; the next waits until that one ends. */
export async function startPostgres(folder?: string, extensions?: string[]): Promise<PostgresTarget> {
  let thread = new PostgresThread({ folder, extensions });
  let turns = Promise.resolve();
  await thread.started;

  /** PGlite cannot cancel a statement, so one that outlives its connection is ended by a restart. */
  async function freshSession(): Promise<void> {
    if (await thread.becomesIdle()) return thread.send('reset');
    await thread.terminate();
    thread = new PostgresThread({ folder, extensions });
    await thread.started;
  }

  function openSocket(): ThreadSocket {
    const socket = new ThreadSocket();
    const closed = new Promise((resolve) => socket.once('close', resolve));
    turns = turns.then(async () => {
      try {
        await freshSession();
        if (!socket.destroyed) socket.attach(thread);
      } catch (error) {
        socket.destroy(error as Error);
      }
      await closed;
      if (!(await thread.becomesIdle())) await thread.terminate();
    });
    return socket;
  }

  return {
    kind: 'embedded',
    config: { stream: openSocket, user: 'postgres', database: 'postgres', ssl: false },
    async close(): Promise<void> {
      await turns;
      try {
        if (await thread.becomesIdle()) await thread.send('close');
      } finally {
        await thread.terminate();
      }
    },
  };
}

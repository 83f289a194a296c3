import { escapeIdentifier, type ClientBase, type Notification, type Pool } from 'pg';
import { messageOf } from '../base/operator-error';
import { MaintenanceClient } from './maintenance';
import type { PostgresTarget, Report } from './target';

const RETRY_MS = 1_000;
/** A connection that only listens would never notice that the network has dropped it. */
const HEARTBEAT_MS = 15_000;

export interface Listener {
  listen(channel: string, onPayload: (payload: string) => void, onGap?: () => void): Promise<void>;
  close(): Promise<void>;
}

interface Callbacks {
  channel: string;
  onPayload: (payload: string) => void;
  onGap?: () => void;
}

/** The channels that are wanted, which outlive any one connection. */
class Channels {
  private readonly callbacks: Callbacks[] = [];

  add(callbacks: Callbacks): void {
    this.callbacks.push(callbacks);
  }

  /** Apart from the listener's own work, which a callback that throws must not stop. */
  reportGap(): void {
    for (const { onGap } of this.callbacks) if (onGap) queueMicrotask(onGap);
  }

  deliver = ({ channel, payload = '' }: Notification): void => {
    for (const callback of this.callbacks) if (callback.channel === channel) callback.onPayload(payload);
  };

  async subscribe(client: ClientBase | Pool): Promise<void> {
    if (this.callbacks.length === 0) return;
    await client.query(this.callbacks.map(({ channel }) => `LISTEN ${escapeIdentifier(channel)}`).join(';'));
  }
}

/** The embedded database has one connection, so the pool's listens too. Nothing can notify while that one is away. */
export function listenThroughPool(pool: Pool): Listener {
  const channels = new Channels();
  pool.on('connect', (client) => {
    client.on('notification', channels.deliver);
    // If this fails the connection is lost, and its successor subscribes.
    channels.subscribe(client).catch(() => {});
  });
  return {
    listen(channel, onPayload): Promise<void> {
      channels.add({ channel, onPayload });
      return channels.subscribe(pool);
    },
    close: () => Promise.resolve(),
  };
}

/** Listens on a connection of its own, and replaces it when it is lost. What is sent meanwhile is missed: a gap. */
export function listenOnServer(target: PostgresTarget, report: Report): Listener {
  const channels = new Channels();
  let client: MaintenanceClient | undefined;
  let timer: NodeJS.Timeout | undefined;
  let turns = Promise.resolve();
  let closed = false;
  let interrupted = false;

  async function connect(): Promise<MaintenanceClient> {
    const fresh = new MaintenanceClient({ ...target, config: { ...target.config, query_timeout: HEARTBEAT_MS } });
    client = fresh;
    fresh.on('notification', channels.deliver);
    fresh.on('error', () => client === fresh && checkAfter(0));
    await fresh.connect();
    await fresh.setUp();
    if (fresh.isBehindPooler) {
      report('The database is behind a pooler. In transaction mode, subscriptions need DIRECT_DATABASE_URL.');
    }
    return fresh;
  }

  /** Subscribing again is harmless, so it also serves as the heartbeat. */
  async function check(): Promise<void> {
    if (closed) return;
    try {
      await channels.subscribe(client ?? (await connect()));
      if (interrupted) {
        report('Listening for database events again.');
        channels.reportGap();
      }
      interrupted = false;
    } catch (error) {
      if (!interrupted) {
        report(`Cannot listen for database events, and will keep trying: ${messageOf(error)}`);
        channels.reportGap();
      }
      interrupted = true;
      await disconnect();
    }
    checkAfter(interrupted ? RETRY_MS : HEARTBEAT_MS);
  }

  function checkAfter(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => void (turns = turns.then(check)), ms).unref();
  }

  async function disconnect(): Promise<void> {
    const old = client;
    client = undefined;
    await old?.end();
  }

  return {
    listen(channel, onPayload, onGap): Promise<void> {
      channels.add({ channel, onPayload, onGap });
      return (turns = turns.then(check));
    },
    async close(): Promise<void> {
      closed = true;
      await turns;
      clearTimeout(timer);
      await disconnect();
    },
  };
}

import { Client, type ClientConfig } from 'pg';
import { messageOf, OperatorError } from '../base/operator-error';

/** Tells the operator what long work is under way. */
export type Report = (message: string) => void;

/** Above this interface, the embedded database and a server are handled alike. */
export interface PostgresTarget {
  readonly kind: 'embedded' | 'server';
  readonly config: ClientConfig;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 10_000;

export function serverTarget(url: string): PostgresTarget {
  return {
    kind: 'server',
    config: {
      connectionString: url,
      fallback_application_name: 'trellis',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    },
    close: () => Promise.resolve(),
  };
}

/** Lends a connection without the limits that requests have, for migrations and backups. */
export async function withClient<Result>(
  target: PostgresTarget,
  work: (client: Client) => Promise<Result>,
): Promise<Result> {
  const client = new Client(target.config);
  // A lost connection also fails the statement that is running, or the next one.
  client.on('error', () => {});
  try {
    await client.connect().catch((error: unknown) => {
      const place = target.kind === 'server' ? `${client.host}:${client.port} (DATABASE_URL)` : 'DATA_DIR';
      throw new OperatorError(`Cannot connect to the database at ${place}: ${messageOf(error)}`, { cause: error });
    });
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function inTransaction<Result>(client: Client, work: () => Promise<Result>, mode = ''): Promise<Result> {
  await client.query(`BEGIN ${mode}`);
  try {
    // A timeout set on the role is meant for requests.
    await client.query('SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0');
    // For a role named trellis, the default path would put new tables in Trellis's own schema.
    await client.query('SET LOCAL search_path = public');
    const result = await work();
    await client.query('COMMIT');
    return result;
  } catch (error) {
    // If this fails too, the connection is gone and the server has rolled back.
    await client.query('ROLLBACK').catch(() => {});
    throw error;
  }
}

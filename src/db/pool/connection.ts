import { Client, DatabaseError, type ClientConfig, type QueryConfig, type QueryResult } from 'pg';
import type { Limits } from '../../base/limits';
import { messageOf } from '../../base/operator-error';
import type { Statement } from '../runner';
import { sqlError, SqlState } from '../sql-state';
import type { PostgresTarget } from '../target';
import { cancelStatement } from './cancel';
import { isStale, PreparedStatements } from './prepared';
import { sessionStatement } from './session';

export type StatementListener = (sql: string, parameters: unknown[]) => void;

export interface ConnectionOptions extends ClientConfig {
  kind: PostgresTarget['kind'];
  limits: Limits;
  preparedStatements: boolean;
  onStatement?: StatementListener;
}

/** The protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 65_535;
/** Rows as PostgreSQL sends them are larger than the response made from them. */
const RESULT_BYTES_PER_RESPONSE_BYTE = 2;
const MIN_RESULT_BYTES = 1024 * 1024;

/** A connection that serves requests. It bounds each statement's time and result, and prepares statements. */
export class Connection extends Client {
  declare readonly processID: number;
  declare readonly secretKey: number;
  private prepared?: PreparedStatements;
  private previous: Promise<unknown> = Promise.resolve();
  private receivedBytes = 0;
  private lost = false;
  private abandonedFor?: DatabaseError;

  constructor(private readonly options: ConnectionOptions) {
    super(options);
    this.on('error', () => (this.lost = true));
  }

  /** Runs once, after connecting. */
  async setUp(): Promise<void> {
    const { kind, limits, preparedStatements } = this.options;
    const maxBytes = Math.max(limits.responseBytes * RESULT_BYTES_PER_RESPONSE_BYTE, MIN_RESULT_BYTES);
    this.connection.stream.on('data', (chunk: Buffer) => {
      this.receivedBytes += chunk.length;
      if (this.receivedBytes > maxBytes) this.abandon(sqlError(SqlState.resultTooLarge, 'The result is too large.'));
    });
    const { rowCount } = await this.send(sessionStatement(kind, limits, this.processID));
    const isBehindPooler = kind === 'server' && rowCount === 0;
    if (preparedStatements && !isBehindPooler) this.prepared = new PreparedStatements(this.connection);
  }

  /** Whether the pool may lend the connection again. */
  get isReusable(): boolean {
    return !this.lost && this.getTransactionStatus() === 'I';
  }

  /** Prisma's adapter calls only the form of `query` that returns a promise. Statements take turns. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- one signature must stand for all of pg's overloads
  override query(statement: any): any {
    const config = (typeof statement === 'string' ? { text: statement } : statement) as QueryConfig<unknown[]>;
    const run = (): Promise<QueryResult> => this.run(config);
    return (this.previous = this.previous.then(run, run));
  }

  private async run(config: Statement): Promise<QueryResult> {
    const { text, values = [] } = config;
    if (values.length > MAX_PARAMETERS) throw sqlError(SqlState.programLimit, 'Too many parameters.');
    if (!config.isBackground) this.options.onStatement?.(text, values);
    const statement = values.length > 0 || config.rowMode ? this.prepared?.find(text) : undefined;
    if (!statement) return this.send(config);
    try {
      return await this.send({ ...config, name: statement.name });
    } catch (error) {
      if (statement.isNew || !isStale(error)) throw error;
      this.prepared?.clear();
      if (this.getTransactionStatus() === 'I') return this.send(config);
      // The error has aborted the transaction. Reported as a lost race, all of it is run again.
      throw sqlError(SqlState.serializationFailure, error.message);
    }
  }

  private async send(config: QueryConfig<unknown[]>): Promise<QueryResult> {
    this.throwIfAbandoned();
    this.receivedBytes = 0;
    // The server's own timeout is absent behind a pooler and in PGlite, and is not heard when the network fails.
    const timer = setTimeout(
      () => this.abandon(sqlError(SqlState.statementCancelled, 'The statement took too long.')),
      this.options.limits.statementMs,
    );
    try {
      // With pg's own promise, V8 allocates the callback among long-lived objects, and every result follows it there.
      return await new Promise((resolve, reject) => {
        super.query(config, (error: Error | null, result) => (error ? reject(error) : resolve(result)));
      });
    } catch (error) {
      this.throwIfAbandoned();
      if (!(error instanceof DatabaseError)) {
        throw this.lost ? sqlError(SqlState.connectionLost, messageOf(error)) : error;
      }
      if (error.severity !== 'ERROR') this.lost = true;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private throwIfAbandoned(): void {
    if (this.abandonedFor) throw this.abandonedFor;
  }

  /** Stops the running statement, and gives up the connection with it. */
  private abandon(reason: DatabaseError): void {
    if (this.abandonedFor) return;
    this.abandonedFor = reason;
    this.lost = true;
    const { stream } = this.connection;
    stream.pause();
    // A pooler forwards a cancel request only while the connection that it names is open.
    const cancelled = this.options.kind === 'server' ? cancelStatement(this) : Promise.resolve();
    void cancelled.then(() => stream.destroy());
  }
}

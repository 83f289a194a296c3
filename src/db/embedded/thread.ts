import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { WorkerOptions, WorkerReply, WorkerRequest } from './worker';

/** How long a statement whose connection has gone may run on, before the thread is ended under it. */
const GRACE_MS = 500;

function startWorker(workerData: WorkerOptions): Worker {
  if (extname(__filename) !== '.ts') return new Worker(join(__dirname, 'embedded-worker.js'), { workerData });
  // Run from the sources, as in tests, the thread needs a TypeScript loader of its own.
  const execArgv = ['--require', require.resolve('tsx/cjs')];
  return new Worker(join(__dirname, 'worker.ts'), { workerData, execArgv });
}

/** PGlite on a thread of its own, where a slow statement neither blocks the event loop nor is beyond stopping. */
export class PostgresThread {
  readonly started: Promise<void>;
  onData?: (bytes: Uint8Array) => void;
  private readonly worker: Worker;
  private readonly waiting: { resolve: () => void; reject: (error: Error) => void }[] = [];
  private failure?: Error;

  constructor(options: WorkerOptions) {
    this.started = this.nextDone();
    this.worker = startWorker(options);
    this.worker.on('message', (reply: WorkerReply) => {
      if (reply === 'done') this.waiting.shift()?.resolve();
      else this.onData?.(reply);
    });
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', () => this.fail(new Error('The embedded database has stopped.')));
  }

  send(request: WorkerRequest): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    this.worker.postMessage(request);
    return this.nextDone();
  }

  /** Whether the thread is alive, and done with all that it was sent within a moment. */
  async becomesIdle(): Promise<boolean> {
    const deadline = Date.now() + GRACE_MS;
    while (this.waiting.length > 0 && Date.now() < deadline) await sleep(5);
    return this.waiting.length === 0 && !this.failure;
  }

  /** To PostgreSQL this is a crash: the next start replays its log, and keeps exactly what was committed. */
  async terminate(): Promise<void> {
    await this.worker.terminate();
  }

  private nextDone(): Promise<void> {
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}

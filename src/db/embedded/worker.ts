import { parentPort, workerData } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { createUpkeep } from './upkeep';

export interface WorkerOptions {
  /** Unset for a database in memory. */
  folder?: string;
}

/** Bytes are whole messages of PostgreSQL's wire protocol. The worker answers every request with 'done' at the end. */
export type WorkerRequest = Uint8Array | 'reset' | 'close';
export type WorkerReply = Uint8Array | 'done';

const MAX_MEMORY_BYTES = 448 * 1024 * 1024;
const PAGE_BYTES = 64 * 1024;

interface WasmMemory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** PGlite would grow to 2 GB and never shrink. Refused more, PostgreSQL fails only the statement that asked. */
function capMemory(postgres: PGlite): void {
  const memory = (postgres.Module as unknown as { wasmMemory: WasmMemory }).wasmMemory;
  const grow = memory.grow.bind(memory);
  memory.grow = (pages) => {
    if (memory.buffer.byteLength + pages * PAGE_BYTES > MAX_MEMORY_BYTES) throw new RangeError('Out of memory');
    return grow(pages);
  };
}

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message);
}

async function handle(postgres: PGlite, request: WorkerRequest): Promise<void> {
  if (request === 'close') {
    await postgres.close();
  } else if (request === 'reset') {
    // PGlite has one session for ever. This makes it look new to the next connection.
    await postgres.exec('ROLLBACK');
    await postgres.exec('DISCARD ALL');
  } else {
    // The bytes are a view of PostgreSQL's whole memory, so they are copied before they are sent.
    await postgres.execProtocolRawStream(request, { onRawData: (bytes) => reply(bytes.slice()) });
  }
  reply('done');
}

async function main({ folder }: WorkerOptions): Promise<void> {
  const postgres = await PGlite.create({ dataDir: folder, extensions: { pg_trgm } });
  capMemory(postgres);
  const keepUp = createUpkeep(postgres);
  let queue = Promise.resolve();
  parentPort?.on('message', (request: WorkerRequest) => {
    queue = queue.then(() => handle(postgres, request)).then(keepUp);
  });
  reply('done');
}

// A rejection ends the thread, and its owner hears of it as an 'error' event.
void main(workerData as WorkerOptions);

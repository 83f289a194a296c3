import { Duplex } from 'node:stream';
import type { PostgresThread } from './thread';

const TERMINATE = 'X'.charCodeAt(0);

/** Stands in for the TCP socket that `pg` would open, and carries its bytes to PGlite's thread. */
export class ThreadSocket extends Duplex {
  private thread?: PostgresThread;

  /** Called by `pg`. The socket connects when it is given its turn, through `attach`. */
  connect(): void {}
  setNoDelay(): void {}
  ref(): void {}

  attach(thread: PostgresThread): void {
    this.thread = thread;
    thread.onData = (bytes) => {
      if (!this.destroyed) this.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    };
    this.emit('connect');
  }

  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    // A Buffer may be a slice of a shared pool, all of which would be copied to the thread.
    const bytes = new Uint8Array(Buffer.concat(chunks.map(({ chunk }) => chunk)));
    if (bytes[0] !== TERMINATE) this.thread?.send(bytes).catch((error: Error) => this.destroy(error));
    done();
  }

  override _final(done: () => void): void {
    done();
    this.destroy();
  }
}

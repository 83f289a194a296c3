import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliCompress, brotliCompressSync, constants, gzip, gzipSync } from 'node:zlib';
import Negotiator from 'negotiator';

export type Encoding = 'br' | 'gzip';

/** `quick` is for a body that is sent once: higher levels take two or three times as long, to save about 5%. */
const LEVELS = { quick: { br: 2, gzip: 3 }, thorough: { br: 9, gzip: 9 } };
/**
 * Up to this size, quick compression takes under a millisecond. That is better spent at once than in a queue for
 * Node's threads, which also hash passwords.
 */
const MOST_BYTES_AT_ONCE = 64 * 1024;
const BEST_FIRST = ['br', 'gzip', 'identity'] as const;

const brotliInThread = promisify(brotliCompress);
const gzipInThread = promisify(gzip);

/** The encoding that the request's `Accept-Encoding` asks for, or undefined for none. */
export function encodingFor(request: IncomingMessage): Encoding | undefined {
  const encoding = new Negotiator(request).encoding(BEST_FIRST, BEST_FIRST);
  return encoding === 'identity' ? undefined : encoding;
}

export async function compress(bytes: Buffer, encoding: Encoding, effort: keyof typeof LEVELS): Promise<Buffer> {
  const level = LEVELS[effort][encoding];
  const isBrief = effort === 'quick' && bytes.length <= MOST_BYTES_AT_ONCE;
  if (encoding === 'gzip') return (isBrief ? gzipSync : gzipInThread)(bytes, { level });
  const params = { [constants.BROTLI_PARAM_QUALITY]: level, [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length };
  return (isBrief ? brotliCompressSync : brotliInThread)(bytes, { params });
}

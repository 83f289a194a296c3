import { once } from 'node:events';
import { connect } from 'node:net';
import { HOST } from './processes';

const ANSWER_TIMEOUT_MS = 30_000;
const NOTHING: Buffer = Buffer.alloc(0);

export interface Connection {
  /** Resolves with the body of a successful answer. Any other status, or a GraphQL error, rejects. */
  send(request: Buffer): Promise<Buffer>;
  close(): void;
}

export function encodeRequest(query: string, variables: object, token?: string): Buffer {
  const body = JSON.stringify({ query, variables });
  const headers = [
    'POST /graphql HTTP/1.1',
    `Host: ${HOST}`,
    'Accept: application/json',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
    ...(token ? [`Authorization: Bearer ${token}`] : []),
  ];
  return Buffer.from(`${headers.join('\r\n')}\r\n\r\n${body}`);
}

function joinChunks(bytes: Buffer): Buffer | undefined {
  const chunks: Buffer[] = [];
  for (let at = 0; ;) {
    const lineEnd = bytes.indexOf('\r\n', at);
    if (lineEnd < 0) return undefined;
    const size = parseInt(bytes.toString('latin1', at, lineEnd), 16);
    at = lineEnd + 2 + size + 2;
    if (at > bytes.length) return undefined;
    if (size === 0) return Buffer.concat(chunks);
    chunks.push(bytes.subarray(lineEnd + 2, at - 2));
  }
}

/** Undefined until the whole response has arrived. */
function parseResponse(bytes: Buffer): { status: string; body: Buffer } | undefined {
  const headEnd = bytes.indexOf('\r\n\r\n');
  if (headEnd < 0) return undefined;
  const head = bytes.toString('latin1', 0, headEnd);
  const rest = bytes.subarray(headEnd + 4);
  const length = /^content-length: *(\d+)/im.exec(head)?.[1];
  if (length !== undefined && rest.length < Number(length)) return undefined;
  const body = length === undefined ? joinChunks(rest) : rest;
  return body && { status: head.slice(9, 12), body };
}

/**
 * One keep-alive connection with one request in flight. It shares its cores with the server and the database, so it
 * writes prepared bytes to a socket and parses no JSON, where a general HTTP client would do much more.
 */
export async function openConnection(port: number): Promise<Connection> {
  const socket = connect({ host: HOST, port, noDelay: true, timeout: ANSWER_TIMEOUT_MS });
  await once(socket, 'connect');
  let received = NOTHING;
  let waiting: PromiseWithResolvers<Buffer> | undefined;

  socket.on('data', (bytes: Buffer) => {
    received = received.length === 0 ? bytes : Buffer.concat([received, bytes]);
    const response = parseResponse(received);
    if (!response) return;
    received = NOTHING;
    const { status, body } = response;
    if (status === '200' && body.includes('"data"') && !body.includes('"errors"')) waiting?.resolve(body);
    else waiting?.reject(new Error(`HTTP ${status}: ${body.toString('utf8', 0, 1000)}`));
  });
  socket.on('timeout', () => socket.destroy(new Error(`No answer in ${ANSWER_TIMEOUT_MS} ms`)));
  socket.on('error', (error) => waiting?.reject(error));
  socket.on('close', () => waiting?.reject(new Error('The server closed the connection')));

  return {
    send(request) {
      if (!socket.writable) return Promise.reject(new Error('The server closed the connection'));
      waiting = Promise.withResolvers();
      socket.write(request);
      return waiting.promise;
    },
    close: () => socket.destroy(),
  };
}

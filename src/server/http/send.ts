import type { ServerResponse } from 'node:http';
import type { Reply } from './reply';

/** Writes every GraphQL answer over HTTP, whichever path made it. */
export function send(response: ServerResponse, { status, headers, result }: Reply): void {
  // Given a string and its length, Node sends the headers and the body in one write.
  const body = `${JSON.stringify(result)}\n`;
  headers['Content-Length'] = Buffer.byteLength(body);
  response.writeHead(status, headers).end(body);
}

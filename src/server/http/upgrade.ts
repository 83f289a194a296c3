import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';

export function refuseUpgrade(stream: Duplex, status: string): void {
  stream.on('error', () => stream.destroy());
  stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => stream.destroy());
}

/**
 * Java's HttpClient and `curl --http2` offer HTTP/2 with each request, and Node hands every offer to the `upgrade`
 * listener. This gives the request back to the server as if the offer had not been made.
 */
export function declineUpgrade(server: Server, request: IncomingMessage, stream: Duplex, head: Buffer): void {
  const lines = Object.entries(request.headersDistinct)
    .filter(([name]) => name !== 'upgrade')
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  const start = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n${lines.join('')}\r\n`;
  stream.unshift(Buffer.concat([Buffer.from(start, 'latin1'), head]));
  server.emit('connection', stream);
}

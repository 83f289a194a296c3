import type { ServerResponse } from 'node:http';
import { resultText } from '../result-text';
import { compress, encodingFor } from './compression';
import type { Reply } from './reply';

/** TCP sends about this much before it first waits for the client, so a smaller body would save no round trip. */
const LEAST_BYTES_TO_COMPRESS = 14_000;

/** `no-transform` is how an Apollo plugin, or a server that Trellis is mounted in, keeps an answer as it is. */
function forbidsTransform(response: ServerResponse): boolean {
  return /\bno-transform\b/i.test(String(response.getHeader('Cache-Control')));
}

/** Writes every GraphQL answer over HTTP, whichever path made it. */
export async function send(
  response: ServerResponse,
  { status, headers, result }: Reply,
  mayCompress: boolean,
): Promise<void> {
  // Given a string and its length, Node sends the headers and the body in one write.
  let body: string | Buffer = `${resultText(result)}\n`;
  let length = Buffer.byteLength(body);

  const isWorthCompressing = mayCompress && length >= LEAST_BYTES_TO_COMPRESS && !forbidsTransform(response);
  const encoding = isWorthCompressing ? encodingFor(response.req) : undefined;
  if (encoding) {
    body = await compress(Buffer.from(body), encoding, 'quick');
    length = body.length;
    headers['Content-Encoding'] = encoding;
  }
  const vary = response.getHeader('Vary');
  headers.Vary = vary ? `${String(vary)}, Accept-Encoding` : 'Accept-Encoding';
  headers['Content-Length'] = length;
  response.writeHead(status, headers).end(body);
}

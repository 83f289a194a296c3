import { isUtf8 } from 'node:buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { raw } from 'express';
import { TrellisError } from '../../base/errors';
import { limitExceeded, type Limits } from '../../base/limits';
import type { Fields } from '../../base/objects';
import { jsonShapeError } from '../json-shape';
import { readRequest, type GraphQLRequest } from '../request';
import { markedAt, parseMarked } from '../rounded-numbers';

/** A browser asks for CORS permission before it sends one of these, which is what stops a forged request. */
const PREFLIGHT_HEADERS = ['apollo-require-preflight', 'x-apollo-operation-name', 'authorization'];

const JSON_TYPE = /^application\/json\s*(;|$)/i;
const CHARSET = /;\s*charset\s*=\s*["']?([\w.:-]+)/i;
/** The names that IANA and the WHATWG give to UTF-8, and `utf_8`. */
const UTF_8_NAMES = /^(cs|(x-)?unicode-?(1-?1|2-?0)-?)?utf[-_]?8$/i;
const BYTE_ORDER_MARK = /^\uFEFF/;
const SEND_UTF_8 = 'Send the body in UTF-8, plain or with gzip.';
const NOT_JSON = 'The body is not valid JSON.';

/** An HTTP request that holds no GraphQL request. */
export class HttpRefusal extends TrellisError {
  constructor(
    readonly status: number,
    { message, extensions }: TrellisError,
  ) {
    super(extensions.code, message, extensions);
  }
}

export function refusal(status: number, message: string): HttpRefusal {
  return new HttpRefusal(status, new TrellisError('BAD_USER_INPUT', message));
}

/** A request's parameters as they were parsed, before their shape is checked. */
interface Parsed {
  body: unknown;
  markedVariables?: unknown;
}

function fromUrl({ url = '', headers }: IncomingMessage): Parsed {
  if (!JSON_TYPE.test(headers['content-type'] ?? '') && !PREFLIGHT_HEADERS.some((name) => headers[name])) {
    throw refusal(
      400,
      'To rule out cross-site request forgery, a GET needs the header "Apollo-Require-Preflight: true".',
    );
  }
  const texts = Object.fromEntries(new URLSearchParams(url.slice(url.indexOf('?') + 1)));
  const body: Fields = { ...texts };
  for (const name of ['variables', 'extensions']) {
    try {
      body[name] = JSON.parse(texts[name] || 'null');
    } catch {
      throw refusal(400, `"${name}" is not valid JSON.`);
    }
  }
  return { body, markedVariables: parseMarked(texts.variables ?? '') };
}

function checkContentType(type: string = ''): void {
  if (!JSON_TYPE.test(type)) {
    throw refusal(415, 'Send the header "Content-Type: application/json", which rules out cross-site request forgery.');
  }
  const charset = CHARSET.exec(type)?.[1];
  if (charset && !UTF_8_NAMES.test(charset)) throw refusal(415, SEND_UTF_8);
}

function unreadable({ status }: { status?: number }, limits: Limits): HttpRefusal {
  if (status === 413) return new HttpRefusal(413, limitExceeded('bodyBytes', limits));
  return status === 415 ? refusal(415, SEND_UTF_8) : refusal(400, NOT_JSON);
}

function fromBytes(bytes: Buffer, limits: Limits): Parsed {
  // Decoding would replace the bad bytes, and store text that the caller never sent.
  if (!isUtf8(bytes)) throw refusal(400, 'The body is not valid UTF-8.');
  const shapeError = jsonShapeError(bytes, limits);
  if (shapeError) throw shapeError;
  const text = bytes.toString().replace(BYTE_ORDER_MARK, '') || '{}';
  try {
    return { body: JSON.parse(text), markedVariables: markedAt(parseMarked(text), 'variables') };
  } catch {
    // The parser's own message quotes the body.
    throw refusal(400, NOT_JSON);
  }
}

export type RequestReader = (request: IncomingMessage, response: ServerResponse) => Promise<GraphQLRequest>;

export function requestReader(limits: Limits): RequestReader {
  const readBytes = raw({ limit: limits.bodyBytes, type: () => true });

  async function fromBody(request: IncomingMessage & { body?: unknown }, response: ServerResponse): Promise<Parsed> {
    checkContentType(request.headers['content-type']);
    await new Promise<void>((resolve, reject) => {
      readBytes(request, response, (error?: object) => (error ? reject(unreadable(error, limits)) : resolve()));
    });
    // A server that Trellis is mounted in may have parsed the body already.
    return Buffer.isBuffer(request.body) ? fromBytes(request.body, limits) : { body: request.body };
  }

  return async (request, response) => {
    if (request.method !== 'POST' && request.method !== 'GET') throw refusal(405, 'Use POST or GET.');
    const { body, markedVariables } = request.method === 'POST' ? await fromBody(request, response) : fromUrl(request);
    try {
      return readRequest(body, markedVariables);
    } catch (error) {
      throw new HttpRefusal(400, error as TrellisError);
    }
  };
}

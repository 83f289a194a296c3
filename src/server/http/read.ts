import { isUtf8 } from 'node:buffer';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'express';
import { TrellisError } from '../../base/errors';
import { limitExceeded, type Limits } from '../../base/limits';
import type { Fields } from '../../base/objects';
import { jsonShapeError } from '../json-shape';
import { readRequest, type GraphQLRequest } from '../request';

/** A browser asks for CORS permission before it sends one of these, which is what stops a forged request. */
export const PREFLIGHT_HEADERS = ['apollo-require-preflight', 'x-apollo-operation-name', 'authorization'];

const JSON_TYPE = /^application\/json\s*(;|$)/i;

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

function fromUrl({ url = '', headers }: IncomingMessage): Fields {
  if (!JSON_TYPE.test(headers['content-type'] ?? '') && !PREFLIGHT_HEADERS.some((name) => headers[name])) {
    throw refusal(
      400,
      'To rule out cross-site request forgery, a GET needs the header "Apollo-Require-Preflight: true".',
    );
  }
  const fields: Fields = Object.fromEntries(new URLSearchParams(url.slice(url.indexOf('?') + 1)));
  for (const name of ['variables', 'extensions']) {
    try {
      fields[name] = JSON.parse((fields[name] as string | undefined) || 'null');
    } catch {
      throw refusal(400, `"${name}" is not valid JSON.`);
    }
  }
  return fields;
}

/** The parser's own messages quote the body. */
function fromParser(error: object, limits: Limits): TrellisError {
  if (error instanceof TrellisError) return error;
  const { type, status } = error as { type?: string; status?: number };
  if (status === 413) return new HttpRefusal(413, limitExceeded('bodyBytes', limits));
  if (status === 415) return refusal(415, 'Send the body in UTF-8, plain or with gzip.');
  return refusal(400, type === 'entity.verify.failed' ? 'The body is not valid UTF-8.' : 'The body is not valid JSON.');
}

export type RequestReader = (request: IncomingMessage, response: ServerResponse) => Promise<GraphQLRequest>;

export function requestReader(limits: Limits): RequestReader {
  const parseBody = json({
    limit: limits.bodyBytes,
    type: () => true,
    // Decoding would replace the bad bytes, and store text that the caller never sent.
    verify(_request, _response, bytes) {
      if (!isUtf8(bytes)) throw new Error('Not UTF-8');
      const error = jsonShapeError(bytes, limits);
      if (error) throw error;
    },
  });

  function fromBody(request: IncomingMessage & { body?: unknown }, response: ServerResponse): Promise<unknown> {
    if (!JSON_TYPE.test(request.headers['content-type'] ?? '')) {
      throw refusal(
        415,
        'Send the header "Content-Type: application/json", which rules out cross-site request forgery.',
      );
    }
    return new Promise((resolve, reject) => {
      parseBody(request, response, (error?: object) =>
        error ? reject(fromParser(error, limits)) : resolve(request.body),
      );
    });
  }

  return async (request, response) => {
    if (request.method !== 'POST' && request.method !== 'GET') throw refusal(405, 'Use POST or GET.');
    const body = request.method === 'POST' ? await fromBody(request, response) : fromUrl(request);
    try {
      return readRequest(body);
    } catch (error) {
      throw new HttpRefusal(400, error as TrellisError);
    }
  };
}

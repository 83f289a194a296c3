import type { IncomingMessage, ServerResponse } from 'node:http';
import cors from 'cors';
import type { Settings } from '../../settings/settings';

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

/** Tokens travel in a header, so no origin is allowed to send cookies. */
export function corsMiddleware({ corsOrigins }: Settings): Middleware {
  return cors({
    origin: corsOrigins.includes('*') ? '*' : corsOrigins,
    methods: ['GET', 'POST'],
    exposedHeaders: ['ETag', 'X-Request-Id'],
    maxAge: 7_200,
  });
}

/** Browsers apply no CORS to WebSockets, so the server must. Other clients send no origin. */
export function maySocketConnect({ headers: { origin, host } }: IncomingMessage, { corsOrigins }: Settings): boolean {
  if (origin === undefined || corsOrigins.includes('*') || corsOrigins.includes(origin)) return true;
  return URL.canParse(origin) && new URL(origin).host === host;
}

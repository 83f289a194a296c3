import { createHash } from 'node:crypto';

export const ADDRESS = { host: '127.0.0.1', port: Number(process.env.PORT) };
export const CONNECTION = { connectionString: process.env.DATABASE_URL };

/** The key of the caller's session, or null for an anonymous caller. */
export function tokenHashOf(authorization: string | null | undefined): string | null {
  if (!authorization) return null;
  return createHash('sha256').update(authorization.slice('Bearer '.length)).digest('hex');
}

import { createHash, randomBytes } from 'node:crypto';
import DataLoader from 'dataloader';
import type { Prisma, PrismaClient } from '../../generated/prisma/client';
import { TrellisError } from '../base/errors';
import type { Viewer } from '../datamodel/definition';

const DAY_MS = 24 * 60 * 60 * 1000;

/** A token is 256 random bits, so a fast hash protects it as well as a slow one would. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export async function openSession(client: Prisma.TransactionClient, userId: string, days: number): Promise<string> {
  const token = randomBytes(32).toString('base64url');
  const expiresAt = new Date(Date.now() + days * DAY_MS);
  await client.session.createMany({ data: { tokenHash: hashToken(token), userId, expiresAt } });
  return token;
}

export type Authenticate = (token: string) => Promise<Viewer>;

/**
 * Nothing is cached, so a sign-out, a new role or a deletion holds from the next request, on every instance. Requests
 * that arrive in the same turn of the event loop share one statement.
 */
export function authenticator(prisma: PrismaClient): Authenticate {
  async function findViewers(hashes: readonly string[]): Promise<(Viewer | undefined)[]> {
    const sessions = await prisma.$queryRaw<(Viewer & { tokenHash: string })[]>`
      SELECT "tokenHash", "User"."id", "User"."role"::text FROM "Session" JOIN "User" ON "User"."id" = "userId"
      WHERE "tokenHash" = ANY(${hashes}) AND "expiresAt" > ${new Date()}`;
    const viewers = new Map(sessions.map(({ tokenHash, id, role }) => [tokenHash, { id, role }]));
    return hashes.map((hash) => viewers.get(hash));
  }
  const batches = new DataLoader(findViewers, { cache: false, batchScheduleFn: setImmediate });
  return async (token) => {
    const viewer = await batches.load(hashToken(token));
    if (viewer) return viewer;
    throw new TrellisError('UNAUTHENTICATED', 'The token is not valid, or no longer is. Sign in again, without it.');
  };
}

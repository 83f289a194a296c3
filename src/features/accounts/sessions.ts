import { createHash, randomBytes } from 'node:crypto';
import type { Prisma, PrismaClient } from '../../../generated/prisma/client';
import { TrellisError } from '../../base/errors';
import type { Viewer } from '../../datamodel/definition';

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

/** Asked afresh for every request, so that a sign-out, a new role or a deletion holds at once, on every instance. */
export async function authenticate(prisma: PrismaClient, token: string): Promise<Viewer> {
  const [viewer] = await prisma.$queryRaw<Viewer[]>`
    SELECT "User"."id", "User"."role"::text FROM "Session" JOIN "User" ON "User"."id" = "userId"
    WHERE "tokenHash" = ${hashToken(token)} AND "expiresAt" > ${new Date()}`;
  if (viewer) return viewer;
  throw new TrellisError('UNAUTHENTICATED', 'The token is not valid, or no longer is. Sign in again, without it.');
}

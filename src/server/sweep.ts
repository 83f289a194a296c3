import type { PrismaClient } from '../../generated/prisma/client';

const INTERVAL_MS = 10 * 60 * 1000;
const ROWS_PER_STATEMENT = 10_000;

/** Deletes expired tokens, attempts and idempotency keys. They are ignored from the moment they expire in any case. */
async function sweep(prisma: PrismaClient): Promise<void> {
  const now = new Date();
  const limit = ROWS_PER_STATEMENT;
  const deletions = [
    () => prisma.session.deleteMany({ where: { expiresAt: { lte: now } }, limit }),
    () => prisma.outcome.deleteMany({ where: { expiresAt: { lte: now } }, limit }),
    () => prisma.attempts.deleteMany({ where: { expire: { lte: now.getTime() } }, limit }),
  ];
  for (const deleteSome of deletions) while ((await deleteSome()).count === limit);
}

/** Sweeps now and then at intervals. Returns the function that stops it. */
export async function startSweeping(
  prisma: PrismaClient,
  onError: (error: unknown) => void,
): Promise<() => Promise<void>> {
  let running = sweep(prisma).catch(onError);
  await running;
  const timer = setInterval(() => {
    running = running.then(() => sweep(prisma)).catch(onError);
  }, INTERVAL_MS).unref();
  return () => {
    clearInterval(timer);
    return running;
  };
}

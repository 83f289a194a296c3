import type { PrismaClient } from '../../generated/prisma/client';

/** An open, migrated database. `prisma` applies no access rules. */
export interface Database {
  readonly kind: 'embedded' | 'server';
  readonly prisma: PrismaClient;
  /** Whether the database answers and is migrated. */
  isReady(): Promise<boolean>;
  /** Calls back with the payload of each NOTIFY on the channel, until the database is closed. */
  listen(channel: string, onPayload: (payload: string) => void): Promise<void>;
  close(): Promise<void>;
}

import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, OperatorError } from '../../base/operator-error';

function openLockFile(dataDir: string): number {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    return openSync(join(dataDir, 'lock'), 'a');
  } catch (error) {
    throw new OperatorError(`DATA_DIR must be a folder that Trellis can write to: ${messageOf(error)}`);
  }
}

/**
 * Locks the folder and returns the function that unlocks it. PGlite takes no lock, and two processes on one folder
 * lose writes. The operating system holds this one, so it goes when the process does, however that ends.
 */
export async function lockFolder(dataDir: string): Promise<() => void> {
  // A native module, loaded late so that a platform without a build of it can still use a PostgreSQL server.
  const { tryLock } = await import('fs-native-extensions');
  const file = openLockFile(dataDir);
  if (tryLock(file)) return () => closeSync(file);
  closeSync(file);
  throw new OperatorError(
    `Another Trellis process is using the embedded database in ${dataDir}. ` +
      'Stop it first, or give this one another DATA_DIR. To run several at once, set DATABASE_URL.',
  );
}

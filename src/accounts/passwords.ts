import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { throwIfAny, type Problem } from '../base/errors';
import { validateWith } from '../datamodel/validation';

interface Cost {
  logN: number;
  r: number;
  p: number;
}

/** One of OWASP's equivalent scrypt settings. It takes 32 MB a hash, where N=2^17, p=1 would take 128 MB. */
const COST: Cost = { logN: 15, r: 8, p: 3 };
const KEY_BYTES = 32;

export const newPassword = z.string().min(8, 'At least 8 characters.').max(1_024, 'At most 1024 characters.');

export function checkNewPassword(password: string, argument: string): void {
  const problems: Problem[] = [];
  validateWith(newPassword, password, [argument], problems);
  throwIfAny(problems);
}

function derive(password: string, salt: Buffer, { logN, r, p }: Cost): Promise<Buffer> {
  const N = 2 ** logN;
  return new Promise((resolve, reject) => {
    // The same password can be typed as different code points on different keyboards.
    scrypt(password.normalize('NFKC'), salt, KEY_BYTES, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** The cost is stored with the hash, so that it can be raised without locking anyone out. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return `$scrypt$ln=${COST.logN},r=${COST.r},p=${COST.p}$${salt.toString('base64')}$${key.toString('base64')}`;
}

/** Takes as long without a hash as with one, so that the time does not tell whether an account exists. */
export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  const [, logN, r, p, salt, key] = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/.exec(hash ?? '') ?? [];
  if (!salt || !key) return hashPassword(password).then(() => false);
  const derived = await derive(password, Buffer.from(salt, 'base64'), {
    logN: Number(logN),
    r: Number(r),
    p: Number(p),
  });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

import { createHmac } from 'node:crypto';

export const SECRET = 'a secret that is long enough for the tests';

/** Written by hand, so that the library under test does not check its own work. */
export function encodeToken(header: object, claims: object, signatureOf: (text: string) => Buffer) {
  const text = [header, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${text}.${signatureOf(text).toString('base64url')}`;
}

export function tokenFor(claims: object, secret = SECRET) {
  return encodeToken({ alg: 'HS256' }, claims, (text) => createHmac('sha256', secret).update(text).digest());
}

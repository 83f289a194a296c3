import { createHmac, generateKeyPairSync, sign, type KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { post, bearer } from '../server/harness';
import { connect } from '../server/socket';
import { eventually } from '../support/eventually';
import { useFixture, type Fixture } from './support/fixture';
import { encodeToken, SECRET, tokenFor } from './support/tokens';

const CLAIMS = { sub: '1', team: 1, iss: 'issuer', aud: 'trellis' };
const CHECKED = { JWT_ISSUER: 'issuer', JWT_AUDIENCE: 'trellis', LOG_LEVEL: 'silent' };
const codeOf = async ({ url }: Fixture, token: string) =>
  (await post(url, { query: '{ boardsCount }' }, bearer(token))).code;

describe('with a secret', () => {
  const fixture = useFixture('tenants', { ...CHECKED, JWT_SECRET: SECRET });

  test.each([
    ['a good token', tokenFor(CLAIMS), undefined],
    ['another secret', tokenFor(CLAIMS, 'another'), 'UNAUTHENTICATED'],
    ['no signature', encodeToken({ alg: 'none' }, CLAIMS, () => Buffer.alloc(0)), 'UNAUTHENTICATED'],
    ['another issuer', tokenFor({ ...CLAIMS, iss: 'other' }), 'UNAUTHENTICATED'],
    ['another audience', tokenFor({ ...CLAIMS, aud: 'other' }), 'UNAUTHENTICATED'],
    ['an end in the past', tokenFor({ ...CLAIMS, exp: 1 }), 'UNAUTHENTICATED'],
    ['no subject', tokenFor({ ...CLAIMS, sub: undefined }), 'UNAUTHENTICATED'],
    ['text that is no token', 'a.b.c', 'UNAUTHENTICATED'],
    ['a missing claim', tokenFor({ ...CLAIMS, team: undefined }), 'FORBIDDEN'],
    ['a claim that is null', tokenFor({ ...CLAIMS, team: null }), 'FORBIDDEN'],
    ['a claim that reads as a filter', tokenFor({ ...CLAIMS, team: { not: 0 } }), 'FORBIDDEN'],
  ])('%s', async (_, token, code) => {
    expect(await codeOf(fixture, token)).toBe(code);
  });

  test('a socket ends when its token does', async () => {
    const client = await connect(fixture.url, tokenFor({ ...CLAIMS, exp: Math.floor(Date.now() / 1_000) + 2 }));
    expect(await client.ask({ query: '{ boardsCount }' })).toEqual({ data: { boardsCount: 0 } });
    expect(await client.closed).toBe(4403);
  });
});

describe('with a key server', () => {
  const [first, second] = [1, 2].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }));
  const signedBy = (kid: string, key: KeyObject) =>
    encodeToken({ alg: 'RS256', kid }, CLAIMS, (text) => sign('sha256', Buffer.from(text), key));
  let published: Record<string, KeyObject> | undefined = { first: first.publicKey };
  const server = createServer((_, response) => {
    const keys = Object.entries(published ?? {}).map(([kid, key]) => ({ ...key.export({ format: 'jwk' }), kid }));
    response.writeHead(published ? 200 : 500, { 'content-type': 'application/json' }).end(JSON.stringify({ keys }));
  });
  const env: Record<string, string> = { ...CHECKED };
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    env.JWT_JWKS_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/keys`;
  });
  afterAll(() => void server.close().closeAllConnections());
  const fixture = useFixture('tenants', env);

  test('a public key cannot pass for a secret', async () => {
    const pem = first.publicKey.export({ type: 'spki', format: 'pem' });
    const forged = encodeToken({ alg: 'HS256', kid: 'first' }, CLAIMS, (text) =>
      createHmac('sha256', pem).update(text).digest(),
    );
    expect(await codeOf(fixture, forged)).toBe('UNAUTHENTICATED');
  });

  test('a new key is fetched when a token names it, and an outage signs nobody out', async () => {
    expect(await codeOf(fixture, signedBy('first', first.privateKey))).toBeUndefined();
    expect(await codeOf(fixture, signedBy('first', second.privateKey))).toBe('UNAUTHENTICATED');
    published = undefined;
    await eventually(async () =>
      expect(await codeOf(fixture, signedBy('second', second.privateKey))).toBe('UNAVAILABLE'),
    );
    expect(await codeOf(fixture, signedBy('first', first.privateKey))).toBeUndefined();
    published = { second: second.publicKey };
    await eventually(async () => expect(await codeOf(fixture, signedBy('second', second.privateKey))).toBeUndefined());
    expect(await codeOf(fixture, signedBy('first', first.privateKey))).toBe('UNAUTHENTICATED');
  });
});

import { Client } from 'pg';
import { serverTarget } from '../../src/db/target';
import { parseDatabaseUrl } from '../../src/settings/database-url';
import { readSettings } from '../../src/settings/settings';

const BASE = 'postgresql://me:secret@host/db';
const settingsOf = (url: string, env = {}) => readSettings({ DATABASE_URL: url, ...env });
const clientOf = (url: string): any => new Client(serverTarget(url).config);
const anyFile = encodeURIComponent(__filename);

test.each([
  'postgresql://me:pa%ss@host/db',
  'postgresql://me:p@ss w@host:6543/my@db',
  'postgresql://me:p%2F%40%25@[::1]/db?application_name=a@b&statement_timeout=5',
  'postgres://host:5432/db?user=me@azure&password=a/b@c',
  'postgres://me@/db?host=/run/pg',
  'postgres://host/db?options=-c%20work_mem%3D8MB&schema=public',
])('%s reaches what pg alone reaches, as in the first release', (url) => {
  const [ours, theirs] = [clientOf(url), new Client(url) as any];
  for (const key of [
    'user',
    'password',
    'host',
    'port',
    'database',
    'options',
    'application_name',
    'statement_timeout',
  ]) {
    expect(ours.connectionParameters[key]).toEqual(theirs.connectionParameters[key]);
  }
});

test.each(['s3%ab', '12/s3', '/s3', 'x/s3', 'x@y/s3', 'x@/s3', '12?s3', '12?a=s3', 's3#x'])(
  'the password %s is to be escaped, and is not shown',
  (password) => {
    const read = () => settingsOf(`postgresql://me:${password}@db.example.com/db`);
    expect(read).toThrow(/^DATABASE_URL must be .* escape these characters: write % as %25, \/ as %2F, @ as %40/);
    expect(read).not.toThrow('s3');
  },
);

test.each([
  'ssl=maybe',
  'sslaccept=yes',
  'channel_binding=1',
  'connection_limit=0',
  'pool_timeout=1s',
  'pgbouncer=on',
  'port=x',
])('%s is refused by name', (pair) =>
  expect(() => settingsOf(`${BASE}?${pair}`)).toThrow(`whose parameter ${pair.split('=')[0]} is `),
);

test("Prisma's parameters stand for settings, which win over them", () => {
  const url = `${BASE}?connection_limit=3&pool_timeout=0&socket_timeout=7&statement_cache_size=0`;
  expect(settingsOf(url)).toMatchObject({
    poolSize: 3,
    poolWaitMs: 3_600_000,
    limits: { statementMs: 7_000 },
    preparedStatements: false,
  });
  expect(settingsOf(url, { POOL_SIZE: '5' }).poolSize).toBe(5);
  expect(serverTarget(`${BASE}?connect_timeout=2`).config.connectionTimeoutMillis).toBe(2_000);
});

test('a search path is taken out of the options, and what nothing reads is named', () => {
  const url = `${BASE}?options=${encodeURIComponent('-c search_path=app,\\ public -c jit=on')}&sslmod=require`;
  expect(parseDatabaseUrl(url)).toMatchObject({ searchPath: 'app, public', ignored: ['sslmod'] });
  expect(clientOf(url).connectionParameters.options).toBe('-c jit=on');
});

/** 0 for no TLS, up to 3 for a check of the issuer and the host. */
function strictness({ ssl }: any) {
  return !ssl ? 0 : ssl.rejectUnauthorized === false ? 1 : ssl.checkServerIdentity ? 2 : 3;
}

test("no mix of TLS parameters is checked less than pg alone checks it, and without Prisma's, no differently", () => {
  const warnings = jest.spyOn(process, 'emitWarning').mockImplementation();
  const choices = [
    ['disable', 'allow', 'prefer', 'require', 'verify-full', 'no-verify'].map((mode) => `sslmode=${mode}`),
    ['ssl=true', 'ssl=0', 'ssl=no-verify'],
    [`sslrootcert=${anyFile}`, `sslcert=${anyFile}`],
    ['uselibpqcompat=true'],
    ['sslaccept=strict', 'sslaccept=accept_invalid_certs', 'channel_binding=require'],
  ];
  const urls = choices.reduce(
    (all, pairs) => all.flatMap((url) => [url, ...pairs.map((pair) => `${url}&${pair}`)]),
    [`${BASE}?`],
  );
  const isWrong = (url: string) => {
    const gain = strictness(clientOf(url)) - strictness(new Client(url));
    return /sslaccept|channel_binding/.test(url) ? gain < 0 : gain !== 0;
  };
  expect(urls.filter(isWrong)).toEqual([]);
  warnings.mockRestore();
});

test.each([
  ['ssl=false', 0],
  ['ssl=require', 3],
  ['sslrootcert=system', 3],
  ['sslaccept=strict&sslmode=no-verify', 3],
  ['sslaccept=accept_invalid_certs', 1],
])('%s is understood', (query, expected) => expect(strictness(clientOf(`${BASE}?${query}`))).toBe(expected));

test.each([
  ['sslrootcert=missing.pem', 'Cannot read the file that sslrootcert names in DATABASE_URL'],
  [`sslidentity=${anyFile}&sslpassword=x`, 'Check sslidentity and sslpassword in DATABASE_URL.'],
  ['uselibpqcompat=true&sslmode=verify-ca', 'sslmode=verify-ca, which needs sslrootcert'],
  ['sslmode=disable&sslnegotiation=direct', 'has sslnegotiation=direct, but turns TLS off'],
])('TLS parameters that will not do are named (%#)', (query, message) => {
  expect(() => serverTarget(`${BASE}?${query}`)).toThrow(message);
});

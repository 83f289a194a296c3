import { Client } from 'pg';

/** A PostgreSQL URL, divided between `pg` and Trellis. Prisma, libpq and `pg` each have parameters of their own. */
export interface DatabaseUrl {
  /** The URL with only the parameters that `pg` is left to read. */
  connectionString: string;
  parameters: Partial<Record<OwnParameter, string>>;
  /** From `options=-c search_path=...`. Trellis sets the path itself, since a pooler refuses or drops that option. */
  searchPath?: string;
  /** The names of the parameters that nothing reads. */
  ignored: string[];
}

/** Its message completes "<NAME> must be ...", and never quotes the URL. */
export class UrlProblem extends Error {}

const READ_BY_PG = [
  ...['host', 'port', 'user', 'password', 'options', 'application_name', 'fallback_application_name'],
  ...['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'query_timeout', 'client_encoding'],
];

type Form = [pattern: RegExp, description: string];
const ANY: Form = [/^/, 'anything'];
const SECONDS: Form = [/^\d{1,6}$/, 'a whole number of seconds'];
const oneOf = (...words: string[]): Form => [new RegExp(`^(${words.join('|')})$`), `one of ${words.join(', ')}`];

const READ_BY_TRELLIS = {
  schema: [/^(?!trellis$|pg_)[^\0]{1,63}$/, 'the name of a schema other than "trellis", which holds its own tables'],
  connection_limit: [/^([1-9]\d{0,2}|1000)$/, 'a whole number from 1 to 1000'],
  pool_timeout: SECONDS,
  connect_timeout: SECONDS,
  socket_timeout: SECONDS,
  max_connection_lifetime: SECONDS,
  max_idle_connection_lifetime: SECONDS,
  statement_cache_size: [/^\d+$/, 'a whole number'],
  pgbouncer: oneOf('true', 'false'),
  ssl: oneOf('true', 'false', '1', '0', 'require', 'verify-full', 'no-verify', 'disable'),
  sslmode: ANY,
  sslaccept: oneOf('strict', 'accept_invalid_certs'),
  sslrootcert: ANY,
  sslcert: ANY,
  sslkey: ANY,
  sslidentity: ANY,
  sslpassword: ANY,
  sslnegotiation: oneOf('postgres', 'direct'),
  uselibpqcompat: ANY,
  channel_binding: oneOf('disable', 'prefer', 'require'),
} satisfies Record<string, Form>;

type OwnParameter = keyof typeof READ_BY_TRELLIS;

const isOwn = (name: string): name is OwnParameter => Object.hasOwn(READ_BY_TRELLIS, name);

export const ESCAPING = 'write % as %25, / as %2F, @ as %40, ? as %3F and # as %23';
const WELL_FORMED = `a URL like postgresql://user:password@host:5432/database. In the password, escape these characters: ${ESCAPING}`;

const URL_PARTS = /^(postgres(?:ql)?:\/\/([^/?#]*)([^?#]*))(?:\?([^#]*))?$/;
/** In `options`, a backslash escapes a space. */
const SEARCH_PATH_OPTION = /(?<=^|\s)(?:-c\s*|--)search[_-]path=((?:\\.|\S)*)/gi;

/** A "/" or "?" in a password ends the host early, and leaves the real host behind a later "@". */
function hasCutPassword(authority: string, path: string, query: string): boolean {
  if (!authority.includes(':')) return false;
  const inPath = authority.includes('@') ? /@.*[/:.]/.test(path) : path.includes('@');
  const inQuery = [...new URLSearchParams(query)].some(
    ([name, value]) => name.includes('@') || (value.includes('@') && !isOwn(name) && !READ_BY_PG.includes(name)),
  );
  return inPath || inQuery;
}

function isReadableByPg(connectionString: string): boolean {
  try {
    // It connects only when asked to.
    return new Client({ connectionString, ssl: false, sslnegotiation: 'postgres' }) instanceof Client;
  } catch {
    return false;
  }
}

export function parseDatabaseUrl(url: string): DatabaseUrl {
  const [, base, authority = '', path = '', query = ''] = URL_PARTS.exec(url) ?? [];
  if (!base || hasCutPassword(authority, path, query)) throw new UrlProblem(WELL_FORMED);

  const parsed: Omit<DatabaseUrl, 'connectionString'> = { parameters: {}, ignored: [] };
  const forPg: string[] = [];
  for (const pair of query.split('&')) {
    const [[name, value] = ['', '']] = new URLSearchParams(pair);
    if (value === '') continue;
    const searchPath = name === 'options' ? [...value.matchAll(SEARCH_PATH_OPTION)].at(-1)?.[1] : undefined;
    if (isOwn(name)) {
      const [pattern, description] = READ_BY_TRELLIS[name];
      if (!pattern.test(value)) throw new UrlProblem(`a URL whose parameter ${name} is ${description}`);
      parsed.parameters[name] = value;
    } else if (searchPath !== undefined) {
      parsed.searchPath = searchPath.replace(/\\(.)/g, '$1');
      forPg.push(new URLSearchParams({ options: value.replace(SEARCH_PATH_OPTION, '').trim() }).toString());
    } else if (name === 'port' && !(parseInt(value, 10) > 0 && parseInt(value, 10) <= 65_535)) {
      throw new UrlProblem('a URL whose parameter port is a whole number from 1 to 65535');
    } else if (READ_BY_PG.includes(name)) forPg.push(pair);
    else parsed.ignored.push(name);
  }

  const connectionString = `${base}?${forPg.join('&')}`;
  if (!isReadableByPg(connectionString)) throw new UrlProblem(WELL_FORMED);
  return { ...parsed, connectionString };
}

const LONGEST_WAIT_SECONDS = 3_600;

/** The settings that Prisma's parameters stand for. A setting that is given by its own name wins. */
export function settingsInUrl(url: string): Record<string, string | undefined> {
  const { connection_limit, pool_timeout, socket_timeout, statement_cache_size } = parseDatabaseUrl(url).parameters;
  // To Prisma, 0 means no limit.
  const asMs = (seconds: string | undefined): string | undefined =>
    seconds && String(Math.min(Number(seconds) || Infinity, LONGEST_WAIT_SECONDS) * 1000);
  return {
    POOL_SIZE: connection_limit,
    POOL_WAIT_MS: asMs(pool_timeout),
    MAX_STATEMENT_MS: asMs(socket_timeout),
    PREPARED_STATEMENTS: statement_cache_size && String(Number(statement_cache_size) > 0),
  };
}

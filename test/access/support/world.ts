import { createHash } from 'node:crypto';
import { hashToken } from '../../../src/accounts/tokens';
import { useTestServer, type Answer } from '../../support/server';

export const MODELS = ['User', 'Tag', 'Post', 'Comment', 'Job', 'Selection'] as const;
const TABLES = [...MODELS, '_PostToTag', '_JobToTag'] as const;

export type Model = (typeof MODELS)[number];
export type Row = Record<string, any>;
/** The whole content of a database, by table. */
export type World = Record<(typeof TABLES)[number], Row[]>;

export const VIEWERS = ['anonymous', 'other', 'owner', 'admin'] as const;
export const LONG_AGO = '2020-01-01T00:00:00';

const names = new Map<string, string>();

/** The id of the row that the tests call by this name. It sorts before any id that the server makes. */
export function id(name: string) {
  const uuid = `00000000-0000-7000-8000-${createHash('sha256').update(name).digest('hex').slice(0, 12)}`;
  names.set(uuid, name);
  return uuid;
}

/** A copy with names in place of ids, so that an expectation can be read. */
export function named(value: unknown) {
  return JSON.parse(JSON.stringify(value).replace(/[0-9a-f-]{36}/g, (uuid) => names.get(uuid) ?? uuid));
}

/** The text column by which a row is recognised, and which an update changes. */
export const LABEL = { User: 'name', Tag: 'name', Post: 'title', Comment: 'body', Job: 'title', Selection: 'question' };
export const OWNER_KEY: Partial<Record<Model, string>> = {
  Post: 'authorId',
  Comment: 'authorId',
  Job: 'ownerId',
  Selection: 'ownerId',
};

const DEFAULTS = {
  User: { role: 'MEMBER' },
  Tag: {},
  Post: { content: null, published: true, meta: null, version: 1 },
  Comment: {},
  Job: { example: null, status: 'OPEN', meta: null, version: 1 },
  Selection: { position: 0, jobId: null },
};

export function add(world: World, model: Model, name: string, values: Row = {}) {
  const row = { id: id(name), createdAt: LONG_AGO, updatedAt: LONG_AGO, [LABEL[model]]: name, ...DEFAULTS[model] };
  world[model].push(Object.assign(row, model === 'User' && { email: `${name}@example.com` }, values));
  return row as Row;
}

export function emptyWorld() {
  return Object.fromEntries(TABLES.map((table) => [table, []])) as unknown as World;
}

/** The signed-in viewers, and a stranger who is never the viewer. */
export function peopledWorld() {
  const world = emptyWorld();
  for (const name of ['owner', 'other', 'stranger']) add(world, 'User', name);
  add(world, 'User', 'admin', { role: 'ADMIN' });
  return world;
}

function insertInto(table: (typeof TABLES)[number]) {
  const sample = table.startsWith('_') ? { A: 0, B: 0 } : add(emptyWorld(), table as Model, 'sample');
  const keys = [...Object.keys(sample), OWNER_KEY[table as Model], table === 'Comment' && 'postId'].filter(Boolean);
  const columns = keys.map((key) => `"${key}"`).join(', ');
  return `INSERT INTO "${table}" (${columns})
    SELECT ${columns} FROM jsonb_populate_recordset(NULL::"${table}", world -> '${table}');`;
}

// The tests replace the whole database a few thousand times, so that takes one statement.
const LOAD_FUNCTION = `CREATE FUNCTION load_world(world jsonb) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
  DELETE FROM "User"; DELETE FROM "Tag"; DELETE FROM trellis.account_tokens; DELETE FROM trellis.idempotency_keys;
  ${TABLES.map(insertInto).join('\n')}
  INSERT INTO trellis.account_tokens
    SELECT * FROM jsonb_populate_recordset(NULL::trellis.account_tokens, world -> 'tokens');
END $$`;

const SNAPSHOT = `SELECT jsonb_build_object(${TABLES.map(
  (table) => `'${table}', (SELECT coalesce(jsonb_agg(to_jsonb(t) - 'createdDay' ORDER BY t), '[]') FROM "${table}" t)`,
).join(', ')}) AS world`;

const tokenOf = (userId: string) => createHash('sha256').update(userId).digest('base64url');

/** A server for the test file, whose database can be replaced and read whole, past the rules. */
export function useWorld(env?: Record<string, string>) {
  const server = useTestServer(env);
  beforeAll(() => server.prisma.$executeRawUnsafe(LOAD_FUNCTION));
  return {
    server,
    async load(world: World) {
      const tokens = world.User.map((user) => ({
        token_hash: hashToken(tokenOf(user.id)),
        user_id: user.id,
        expires_at: '2999-01-01',
      }));
      await server.prisma.$executeRaw`SELECT load_world(${JSON.stringify({ ...world, tokens })}::text::jsonb)`;
    },
    async snapshot() {
      return (await server.prisma.$queryRawUnsafe<{ world: World }[]>(SNAPSHOT))[0].world;
    },
    /** Sends a request as the user of this name. */
    ask(viewer: string, query: string, variables?: object) {
      return server.request(query, variables, viewer === 'anonymous' ? undefined : tokenOf(id(viewer)));
    },
  };
}

export function codeOf({ errors }: Answer): string | undefined {
  return errors?.[0].extensions.code;
}

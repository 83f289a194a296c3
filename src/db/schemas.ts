import { escapeIdentifier, type ClientBase } from 'pg';
import type { DatabaseUrl } from '../settings/database-url';

/** The PostgreSQL schema of Trellis's own tables. */
export const OWN_SCHEMA = 'trellis';
export const HISTORY_TABLE = '_prisma_migrations';

export interface Schemas {
  /** Holds the migration history, and the tables whose models name no schema. */
  readonly schema: string;
  /** That schema first, then those where the types and operators of extensions may be. */
  readonly searchPath: string[];
}

interface SchemaFacts {
  name: string;
  hasHistory: boolean;
  hasTables: boolean;
  hasExtensions: boolean;
  canCreate: boolean;
}

/** `reset_val` is the server's own path. Behind a pooler, another program may have changed the session's. */
const FACTS = `
  SELECT current_user AS role, (SELECT reset_val FROM pg_settings WHERE name = 'search_path') AS path,
    (SELECT json_agg(facts) FROM (
      SELECT nspname AS name, has_schema_privilege(oid, 'CREATE') AS "canCreate",
        EXISTS (SELECT FROM pg_class WHERE relnamespace = space.oid AND relname = '${HISTORY_TABLE}') AS "hasHistory",
        EXISTS (SELECT FROM pg_class WHERE relnamespace = space.oid AND relkind = 'r') AS "hasTables",
        EXISTS (SELECT FROM pg_extension WHERE extnamespace = space.oid) AS "hasExtensions"
      FROM pg_namespace space) facts) AS existing`;

export function qualified(schema: string, name: string): string {
  return `${escapeIdentifier(schema)}.${escapeIdentifier(name)}`;
}

/** The schemas in a `search_path` that can be a project's. A role named "trellis" has Trellis's own as `$user`. */
export function schemasOnPath(path: string, role: string): string[] {
  return Array.from(path.matchAll(/"((?:[^"]|"")*)"|[^\s,]+/g))
    .map(([bare, quoted]) => quoted?.replaceAll('""', '"') ?? bare.toLowerCase())
    .map((name) => (name === '$user' ? role : name))
    .filter((name) => name !== '' && name !== OWN_SCHEMA && !name.startsWith('pg_'));
}

/** The project's schema as far as a URL tells it, for work that does not connect. */
export function schemaInUrl(url: DatabaseUrl | undefined): string {
  return url?.parameters.schema ?? schemasOnPath(url?.searchPath ?? '', '')[0] ?? 'public';
}

/**
 * Decides which schema is the project's: the URL's `schema`, else the first on the search path that has a migration
 * history, else the first on the path. As in Prisma, a schema does not count just for having the name of the role.
 */
export async function findSchemas(client: ClientBase, url: DatabaseUrl | undefined): Promise<Schemas> {
  const { rows } = await client.query<{ role: string; path: string; existing: SchemaFacts[] }>(FACTS);
  const { role, path: serverPath, existing } = rows[0] as (typeof rows)[0];
  const factsOf = (name: string): SchemaFacts | undefined => existing.find((facts) => facts.name === name);
  const pathText = url?.searchPath ?? serverPath;
  const path = schemasOnPath(pathText, role);

  function firstUsable(): string {
    const [first = 'public'] = schemasOnPath(pathText, '');
    // Since PostgreSQL 15 an ordinary role cannot create in "public", and is often given a schema of its own instead.
    const isClosed = first === 'public' && !factsOf(first)?.canCreate && !factsOf(first)?.hasTables;
    return isClosed && path.includes(role) && factsOf(role) ? role : first;
  }

  const schema = url?.parameters.schema ?? path.find((name) => factsOf(name)?.hasHistory) ?? firstUsable();
  // The tables in a path that was not meant for this project are someone else's, and are best not found.
  const others = path.includes(schema) ? path : path.filter((name) => factsOf(name)?.hasExtensions);
  return { schema, searchPath: [...new Set([schema, ...others])] };
}

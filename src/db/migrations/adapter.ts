import { PrismaPg } from '@prisma/adapter-pg';
import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils';
import { Pool, type Client, type QueryConfig, type QueryResult } from 'pg';

/** Catalogue types that Prisma's adapter cannot read, each with the text type it equals: "char", name, their arrays. */
const AS_TEXT: Record<number, number> = { 18: 25, 19: 25, 1002: 1009, 1003: 1009 };

/** Gives Prisma's schema engine one connection, so that its work can be put inside a transaction. */
export async function engineAdapter(
  client: Client,
  executeScript: (script: string) => Promise<unknown> = (script) => client.query(script),
): Promise<SqlDriverAdapter> {
  async function query(statement: QueryConfig): Promise<QueryResult> {
    // The engine never releases its lock, which behind a pooler would stay on a session that others get next.
    const text = statement.text.replace('pg_advisory_lock(', 'pg_advisory_xact_lock(');
    const result = await client.query({ ...statement, text });
    for (const field of result.fields) field.dataTypeID = AS_TEXT[field.dataTypeID] ?? field.dataTypeID;
    return result;
  }
  // The adapter insists on a pool. This one never connects.
  const adapter = await new PrismaPg(Object.assign(new Pool(), { query })).connect();
  // The adapter's own method splits a script at every semicolon, even one in a string or a function body.
  return Object.assign(adapter, { executeScript: async (script: string) => void (await executeScript(script)) });
}

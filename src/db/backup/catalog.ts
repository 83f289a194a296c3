import type { Client } from 'pg';

// Backups learn the tables from PostgreSQL, so a new model needs no change here. It quotes every name that it returns.

export interface Table {
  name: string;
  /** Without generated columns, which the database fills itself. */
  columns: { name: string; type: string }[];
}

export interface Sequence {
  name: string;
  value: string;
}

/** Something that must be out of the way while rows are loaded. */
export interface Obstacle {
  remove: string;
  putBack: string;
}

const OUR_TABLES = `
  SELECT oid FROM pg_class
  WHERE relnamespace::regnamespace::text IN ('public', 'trellis') AND relkind = 'r'
    AND (relnamespace::regnamespace::text, relname) NOT IN (('public', '_prisma_migrations'), ('trellis', 'layout_version'))
    AND oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')`;

export async function readTables(client: Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT attrelid::regclass::text AS name,
      json_agg(json_build_object('name', quote_ident(attname), 'type', format_type(atttypid, atttypmod))
        ORDER BY attname) AS columns
    FROM pg_attribute
    WHERE attrelid IN (${OUR_TABLES}) AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY attrelid ORDER BY name`);
  return rows;
}

export async function readSequences(client: Client): Promise<Sequence[]> {
  const { rows } = await client.query<Sequence>(`
    SELECT quote_ident(sequencename) AS name, last_value::text AS value
    FROM pg_sequences WHERE schemaname = 'public' AND last_value IS NOT NULL`);
  return rows;
}

/** Foreign keys, since no order of rows satisfies a cycle of them, and triggers, whose effects are in the rows already. */
export async function readObstacles(client: Client): Promise<Obstacle[]> {
  const { rows } = await client.query<Obstacle>(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS "putBack"
    FROM pg_constraint WHERE contype = 'f' AND conparentid = 0 AND conrelid IN (${OUR_TABLES})
    UNION ALL
    SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
      format('ALTER TABLE %s ENABLE TRIGGER %I', tgrelid::regclass, tgname)
    FROM pg_trigger WHERE NOT tgisinternal AND tgenabled = 'O' AND tgrelid IN (${OUR_TABLES})`);
  return rows;
}

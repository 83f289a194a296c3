import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Client } from 'pg';
import { writeBackup } from '../../src/db/backup/backup';
import { verifyBackup } from '../../src/db/backup/file';
import { restoreBackup } from '../../src/db/backup/restore';
import { deployMigrations } from '../../src/db/migrations/deploy';
import { dropEverything, useBlankDatabase } from '../support/database-client';

const withBlank = useBlankDatabase();
const quiet = () => {};
const folder = mkdtempSync(join(tmpdir(), 'trellis-test-'));
const file = join(folder, 'all.backup');

const first = {
  name: '1_awkward',
  sql: `
    CREATE TYPE "Mood" AS ENUM ('UP', 'DOWN');
    CREATE TABLE "Odd ""name" (
      id serial PRIMARY KEY, parent int REFERENCES "Odd ""name", twice int GENERATED ALWAYS AS (id * 2) STORED,
      text text, json jsonb, moods "Mood"[], bytes bytea, exact numeric(65, 30), big bigint, float float8, at timestamp(3)
    );
    CREATE TABLE audit (id int GENERATED ALWAYS AS IDENTITY);
    CREATE FUNCTION audit() RETURNS trigger AS $$ BEGIN INSERT INTO audit DEFAULT VALUES; RETURN NULL; END $$ LANGUAGE plpgsql;
    CREATE TRIGGER audit AFTER INSERT ON "Odd ""name" EXECUTE FUNCTION audit();
    INSERT INTO "Odd ""name" (text) VALUES ('seeded by the migration');`,
};
const second = { name: '2_rename', sql: 'ALTER TABLE "Odd ""name" RENAME text TO words' };

const contents = async (client: Client) =>
  (await client.query('SELECT t::text FROM "Odd ""name" t UNION ALL SELECT a::text FROM audit a ORDER BY 1')).rows;
const restore = async (client: Client, migrations = [first]) =>
  restoreBackup(client, { ...(await verifyBackup(file)), file }, migrations, quiet);

let saved: unknown[];

beforeAll(() =>
  withBlank(async (client) => {
    await deployMigrations(client, [first], quiet);
    await client.query(
      `INSERT INTO "Odd ""name" (text, json, moods, bytes, exact, big, float, at) VALUES
         ($1, '{"a": [1.10, null]}', '{UP,NULL}', '\\x00ff', 0.1, 9007199254740993, 0.1::float8 + 0.2, '2026-01-02 03:04:05.678'),
         ('', 'null', '{}', '', 'NaN', 0, 'Infinity', NULL)`,
      ['line\nline\r\u2028 "\\N\' 🌱'],
    );
    await client.query('INSERT INTO "Odd ""name" (text) SELECT NULL FROM generate_series(1, 2500)');
    // Every row points at a later one, and the last at the first.
    await client.query('UPDATE "Odd ""name" SET parent = id % 2503 + 1');
    saved = await contents(client);
    await writeBackup(client, file, quiet);
  }),
);

afterAll(() => rmSync(folder, { recursive: true }));

test('a restore gives the same rows, with sequences, triggers and foreign keys in working order', () =>
  withBlank(async (client) => {
    await restore(client);
    expect(await contents(client)).toEqual(saved);
    expect((await client.query('INSERT INTO "Odd ""name" DEFAULT VALUES RETURNING id')).rows).toEqual([{ id: 2504 }]);
    expect((await client.query('SELECT max(id) FROM audit')).rows).toEqual([{ max: 4 }]);
    await expect(client.query('UPDATE "Odd ""name" SET parent = -1')).rejects.toThrow('foreign key');
  }));

test('an older backup is migrated after it is loaded', () =>
  withBlank(async (client) => {
    await restore(client, [first, second]);
    expect((await client.query('SELECT count(words)::int FROM "Odd ""name"')).rows).toEqual([{ count: 3 }]);
  }));

test('a database with data, one migrated further, and a version without the migrations are refused', () =>
  withBlank(async (client) => {
    await deployMigrations(client, [first, second], quiet);
    await expect(restore(client, [first, second])).rejects.toThrow('The database has data');
    expect(await contents(client)).toHaveLength(2);

    await client.query('TRUNCATE "Odd ""name", audit');
    await expect(restore(client, [first, second])).rejects.toThrow('has migration 2_rename, which the backup lacks');
    await dropEverything(client);
    await expect(restore(client, [])).rejects.toThrow('The backup needs migration 1_awkward.');
  }));

test('a backup is private to its owner, and never overwritten', () =>
  withBlank(async (client) => {
    if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
    await expect(writeBackup(client, file, quiet)).rejects.toThrow('exists already');
    await expect(writeBackup(client, join(folder, 'no', 'file'), quiet)).rejects.toThrow('No backup was written');
  }));

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['is empty', () => Buffer.alloc(0)],
  ['is cut in half', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['lacks its last byte', (bytes) => bytes.subarray(0, -1)],
  ['has a changed byte', (bytes) => bytes.fill(bytes[200] ^ 1, 200, 201)],
  [
    'lacks a row',
    (bytes) =>
      gzipSync(
        gunzipSync(bytes)
          .toString()
          .replace(/.*"row".*\n/, ''),
      ),
  ],
  ['is something else', () => Buffer.from('-- PostgreSQL database dump')],
])('a file that %s is refused', async (_, damage) => {
  const damaged = join(folder, 'damaged.backup');
  writeFileSync(damaged, damage(readFileSync(file)));
  await expect(verifyBackup(damaged)).rejects.toThrow('is truncated, damaged, or not a file from "trellis backup"');
});

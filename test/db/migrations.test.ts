import type { Client } from 'pg';
import { deployMigrations } from '../../src/db/migrations/deploy';
import type { Migration } from '../../src/db/migrations/files';
import { resolveMigration } from '../../src/db/migrations/resolve';
import { migrationStatus } from '../../src/db/migrations/status';
import { useBlankDatabase } from '../support/database-client';

const withBlank = useBlankDatabase();
const deploy = (client: Client, ...migrations: Migration[]) => deployMigrations(client, migrations, () => {});
const states = async (client: Client, ...migrations: Migration[]) =>
  (await migrationStatus(client, migrations)).map(({ state }) => state);
const notes = async (client: Client) => (await client.query('SELECT * FROM note')).rows;

const first = { name: '1_notes', sql: "CREATE TABLE note (text text);\nINSERT INTO note VALUES ('a; COMMIT; b');\n" };
const broken = { name: '2_broken', sql: 'BEGIN;\nDELETE FROM note;\nCOMMIT;\nSELECT 1 / 0;' };
const mended = { name: '2_broken', sql: 'ALTER TABLE note ADD done boolean;' };

test('applies each migration once, and tells its states apart', () =>
  withBlank(async (client) => {
    expect(await states(client, first)).toEqual(['pending']);
    expect(await deploy(client, first)).toEqual(['1_notes']);
    expect(await deploy(client, first)).toEqual([]);
    expect(await notes(client)).toEqual([{ text: 'a; COMMIT; b' }]);

    expect(await states(client, first, mended)).toEqual(['applied', 'pending']);
    expect(await states(client, { ...first, sql: first.sql.replaceAll('\n', '\r\n') })).toEqual(['applied']);
    expect(await states(client, { ...first, sql: '-- other' })).toEqual(['edited']);
    expect(await states(client)).toEqual(['unknown']);
  }));

test('runs a function body, from a file with a byte-order mark', () =>
  withBlank(async (client) => {
    const sql =
      '\uFEFFCREATE FUNCTION two() RETURNS int AS $$ DECLARE n int; BEGIN n := 2; RETURN n; END $$ LANGUAGE plpgsql;';
    await deploy(client, { name: '1_function', sql });
    expect((await client.query('SELECT two()')).rows).toEqual([{ two: 2 }]);
    expect(await states(client, { name: '1_function', sql })).toEqual(['applied']);
  }));

test('a failing migration leaves the data alone, even past its own COMMIT, and blocks others until resolved', () =>
  withBlank(async (client) => {
    await expect(deploy(client, first, broken)).rejects.toThrow(
      /^Migration 2_broken failed and changed nothing: division by zero\n.*resolve --rolled-back 2_broken/,
    );
    expect(await notes(client)).toEqual([{ text: 'a; COMMIT; b' }]);
    expect(await states(client, first, broken)).toEqual(['applied', 'failed']);
    await expect(deploy(client, first, mended)).rejects.toThrow('Migration 2_broken failed earlier.');

    await resolveMigration(client, [first, mended], '2_broken', 'rolled back');
    expect(await deploy(client, first, mended)).toEqual(['2_broken']);
    expect(await notes(client)).toEqual([{ text: 'a; COMMIT; b', done: null }]);
  }));

test('a migration that was finished by hand is recorded without being run', () =>
  withBlank(async (client) => {
    await expect(deploy(client, first, broken)).rejects.toThrow('failed');
    await expect(resolveMigration(client, [first, broken], '1_notes', 'applied')).rejects.toThrow(
      '1_notes cannot be marked as applied. These can: 2_broken.',
    );
    await resolveMigration(client, [first, broken], '2_broken', 'applied');
    expect(await states(client, first, broken)).toEqual(['applied', 'applied']);
    expect(await notes(client)).toHaveLength(1);
  }));

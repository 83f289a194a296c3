// The files in format-1/ were written by the release c130805, and are never regenerated.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import manifest from '../../package.json';
import * as entryPoint from '../../src';
import { assembleParts } from '../support/application';
import { createServerDatabase, serverUrl } from '../support/database';
import { scratchFolder, serve, trellis } from '../support/processes';
import answers from './format-1/answers.json';
import surface from './format-1/surface.json';

const fileOf = (name: string) => join(__dirname, 'format-1', name);
const unpack = (name: string) => brotliDecompressSync(readFileSync(fileOf(name)));

/** The stored token still works, and every request, repeated writes included, gets the answer that it got then. */
async function expectSameAnswers(env: Record<string, string>) {
  const server = await serve(env);
  for (const { query, data } of answers.requests) expect(await server.data(query, {}, answers.token)).toEqual(data);
  const token = await server.signIn(answers.email, answers.password);
  expect(await server.data('{ me { name } }', {}, token)).toEqual({ me: { name: 'Kim' } });
  await server.stop();
}

describe('its data opens', () => {
  test('from an embedded folder, which is backed up before it is migrated', async () => {
    const DATA_DIR = scratchFolder();
    execFileSync('tar', ['-x', '--no-same-owner', '-C', DATA_DIR], { input: unpack('folder.tar.br') });
    await expectSameAnswers({ DATA_DIR });
    expect(readdirSync(join(DATA_DIR, 'backups'))).toHaveLength(1);
  });

  test('from a backup', async () => {
    const database = serverUrl ? await createServerDatabase(serverUrl) : undefined;
    const env = database?.env ?? { DATA_DIR: scratchFolder() };
    expect(await trellis(['restore', fileOf('data.backup')], env)).toMatchObject({ code: 0 });
    await expectSameAnswers(env);
    await database?.drop();
  });

  test('through migrations that are unchanged', () => {
    for (const [name, hash] of Object.entries(surface.migrations)) {
      const sql = readFileSync(join('prisma', 'migrations', name, 'migration.sql'));
      expect(createHash('sha256').update(sql).digest('hex')).toBe(hash);
    }
  });
});

describe('its programs keep', () => {
  test('their GraphQL schema', () => {
    expect(findBreakingChanges(buildSchema(unpack('schema.graphql.br').toString()), assembleParts().schema)).toEqual(
      [],
    );
  });

  test('their settings, with their defaults', () => {
    expect(entryPoint.readSettings(surface.env)).toMatchObject(surface.settings);
    expect(entryPoint.readSettings({})).toMatchObject(surface.defaults);
  });

  test('their exports and npm scripts', () => {
    expect(Object.keys(entryPoint)).toEqual(expect.arrayContaining(surface.exports));
    expect(Object.keys(manifest.exports)).toEqual(expect.arrayContaining(surface.subpaths));
    expect(Object.keys(manifest.scripts)).toEqual(expect.arrayContaining(surface.scripts));
  });

  test.each(Object.entries(surface.commands))('the command %s, with its flags', async (command, flags) => {
    const { stdout } = await trellis([...command.split(' '), '--help'], {});
    expect(stdout).toContain(`Usage: trellis ${command} `);
    for (const flag of flags) expect(stdout).toContain(flag);
  });
});

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { usePostgresServer } from '../operations/support';
import { createServerDatabase, runSql } from '../support/database';
import { scratchFolder, trellis } from '../support/processes';

const postgres = usePostgresServer();

const SCHEMA = `
generator client {
  provider        = "prisma-client-js"
  previewFeatures = ["multiSchema", "views"]
}
datasource db {
  provider = "postgresql"
  url      = env("DATABASE_URL")
  schemas  = ["public", "shop"]
}
enum Plan {
  FREE
  @@schema("shop")
}
model Customer {
  id   Int  @id @default(autoincrement())
  plan Plan @default(FREE)
  @@schema("shop")
}
model Page {
  path String @id @db.Citext
  @@schema("public")
}
view Plans {
  plan Plan @unique
  @@schema("shop")
}`;

const PUSHED = `
  CREATE EXTENSION citext; CREATE SCHEMA shop; CREATE TYPE shop."Plan" AS ENUM ('FREE');
  CREATE TABLE shop."Customer" (id serial PRIMARY KEY, plan shop."Plan" NOT NULL DEFAULT 'FREE');
  CREATE TABLE "Page" (path citext PRIMARY KEY);
  CREATE VIEW shop."Plans" AS SELECT DISTINCT plan FROM shop."Customer";
  INSERT INTO shop."Customer" DEFAULT VALUES; INSERT INTO "Page" VALUES ('/')`;

test('a project that used "prisma db push" is adopted, changed, backed up and restored', async () => {
  const cwd = scratchFolder();
  const schemaFile = join(cwd, 'prisma/schema.prisma');
  mkdirSync(join(cwd, 'prisma'));
  writeFileSync(schemaFile, SCHEMA);
  writeFileSync(join(cwd, 'trellis.config.ts'), 'export default {};');
  const [source, copy] = [await createServerDatabase(postgres.url), await createServerDatabase(postgres.url)];
  await runSql(source.env.DATABASE_URL, PUSHED);

  async function run(command: string, { env } = source) {
    const { code, stdout, stderr } = await trellis(command.split(' '), env, { cwd });
    expect({ code, stderr }).toMatchObject({ code: 0, stderr });
    return stdout;
  }

  expect(await run('migrate baseline')).toMatch(/^Wrote prisma.migrations.\d+_init/);
  writeFileSync(
    schemaFile,
    readFileSync(schemaFile, 'utf8').replace('FREE\n', 'FREE\nPAID\n').replace('(FREE)', '(PAID)'),
  );
  await run('migrate new paid');
  expect(readdirSync(join(cwd, 'prisma/migrations')).map((name) => name.replace(/^\d+_/, ''))).toEqual([
    'init',
    'paid_enum_values',
    'paid',
    'migration_lock.toml',
  ]);
  await run('migrate deploy');
  expect(await run('backup data')).toBe('Saved 2 rows to data.\n');
  await run('restore data', copy);
  const next = await runSql(copy.env.DATABASE_URL, 'INSERT INTO shop."Customer" DEFAULT VALUES RETURNING *');
  expect(next.rows).toEqual([{ id: 2, plan: 'PAID' }]);
});

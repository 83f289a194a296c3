import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { openEmbeddedTarget, POSTGRES_VERSION } from '../../src/db/embedded/folder';
import { deployMigrations } from '../../src/db/migrations/deploy';
import { readMigrations } from '../../src/db/migrations/files';
import { LAYOUT_STEPS } from '../../src/db/own/layout';
import { PACKAGE_ROOT } from '../../src/base/package';
import { serverTarget, withClient, type PostgresTarget } from '../../src/db/target';
import { createServerDatabase, serverUrl } from './database';

const migrations = readMigrations(join(PACKAGE_ROOT, 'prisma', 'migrations'));
const report = () => {};

async function migrate(target: PostgresTarget) {
  await withClient(target, (client) => deployMigrations(client, migrations, report));
}

/** Kept between runs, under a name that changes with the migrations. */
async function embeddedTemplate() {
  const cache = join(PACKAGE_ROOT, 'node_modules', '.cache', 'trellis');
  const hash = createHash('sha256')
    .update(JSON.stringify([migrations, LAYOUT_STEPS]))
    .digest('hex')
    .slice(0, 16);
  const template = join(cache, `template-${POSTGRES_VERSION}-${hash}`);
  if (existsSync(template)) return template;

  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(join(cache, 'draft-'));
  const target = await openEmbeddedTarget(draft, { report, initialize: migrate });
  await target.close();
  // Another run may have got there first.
  await rename(draft, template).catch(() => rm(draft, { recursive: true }));
  return template;
}

/** Prepares the migrated databases that each test file copies. */
export default async function globalSetup() {
  process.env.TEST_TEMPLATE_FOLDER = await embeddedTemplate();
  if (!serverUrl) return;
  const template = await createServerDatabase(serverUrl);
  Object.assign(globalThis, { templateDatabase: template });
  await migrate(serverTarget(template.env.DATABASE_URL));
  process.env.TEST_TEMPLATE_DATABASE = template.name;
}

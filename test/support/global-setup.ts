import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { serverTarget } from '../../src/db/target';
import { createServerDatabase, serverUrl } from './database';
import { embeddedTemplate, migrate } from './templates';

const MIGRATIONS = join(PACKAGE_ROOT, 'prisma', 'migrations');

/** Prepares the migrated databases that each test file copies. */
export default async function globalSetup() {
  process.env.TEST_TEMPLATE_FOLDER = await embeddedTemplate(MIGRATIONS);
  if (!serverUrl) return;
  const template = await createServerDatabase(serverUrl);
  Object.assign(globalThis, { templateDatabase: template });
  await migrate(serverTarget(template.env.DATABASE_URL), MIGRATIONS);
  process.env.TEST_TEMPLATE_DATABASE = template.name;
}

import type { TestDatabase } from './database';

export default async function globalTeardown() {
  await (globalThis as { templateDatabase?: TestDatabase }).templateDatabase?.drop();
}

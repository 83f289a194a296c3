import { defineConfig } from 'prisma/config';
import { withEnvFile } from './src/settings/env-file';

const env = withEnvFile(process.env);
const url = env.DIRECT_DATABASE_URL || env.DATABASE_URL;

/** With no schema in the URL, a role named "trellis" would create its tables among Trellis's own. */
function withSchema(given: string): string {
  if (/[?&]schema=|search_path/.test(given)) return given;
  const schema = /[?&](schema=[^&]+)/.exec(env.DATABASE_URL ?? '')?.[1] ?? 'schema=public';
  return `${given}${given.includes('?') ? '&' : '?'}${schema}`;
}

export default defineConfig({
  schema: 'prisma/schema.prisma',
  migrations: { path: 'prisma/migrations' },
  datasource: { url: url && withSchema(url) },
});

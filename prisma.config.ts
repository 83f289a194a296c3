import { defineConfig } from 'prisma/config';
import { withEnvFile } from './src/settings/env-file';

const env = withEnvFile(process.env);

export default defineConfig({
  schema: 'prisma/schema.prisma',
  migrations: { path: 'prisma/migrations' },
  datasource: { url: env.DIRECT_DATABASE_URL || env.DATABASE_URL },
});

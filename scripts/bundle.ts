import { join } from 'node:path';
import { buildSync } from 'esbuild';

// nexus-prisma is needed only to generate. Its output is bundled, so the package has no peer conflict with it.
buildSync({
  absWorkingDir: join(__dirname, '..'),
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', 'embedded-worker': 'src/db/embedded/worker.ts' },
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  // Only the sources load their thread through tsx.
  external: ['tsx/cjs'],
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  sourcemap: true,
  sourcesContent: false,
  logLevel: 'error',
});

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install } from './install.mjs';
import { ROOT, runNode, StepFailed } from './run.mjs';

const STAMPS = join(ROOT, 'node_modules', '.cache', 'trellis');
const PRISMA_SOURCES = ['prisma/schema.prisma', 'prisma/generator'];
const SOURCES = [...PRISMA_SOURCES, 'src'];

const STEPS = {
  client: {
    doing: 'Generating the Prisma client',
    inputs: PRISMA_SOURCES,
    outputs: ['generated/prisma/client.ts', 'generated/nexus-prisma/index.js', 'generated/datamodel.json'],
    // Told that any existing file is its native engine, Prisma downloads none. Generating never starts it.
    make: () =>
      runNode(['node_modules/prisma/build/index.js', 'generate'], {
        env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
      }),
  },
  schema: {
    doing: 'Generating the GraphQL schema and its types',
    inputs: SOURCES,
    outputs: ['generated/schema.graphql', 'generated/nexus-types.ts'],
    make: () => runNode(['--import', 'tsx', 'src/generator/graphql.ts']),
  },
  bundle: {
    doing: 'Building dist/',
    inputs: [...SOURCES, 'package.json', 'scripts/bundle.ts'],
    outputs: ['dist/cli.js', 'dist/index.js', 'dist/embedded-worker.js'],
    make: () => runNode(['--import', 'tsx', 'scripts/bundle.ts']),
  },
  explorer: {
    doing: 'Building the explorer',
    inputs: ['explorer', 'scripts/build-explorer.ts'],
    outputs: ['dist/explorer/index.html'],
    make: () => runNode(['--require', 'tsx/cjs', '--eval', "require('./scripts/build-explorer.ts').buildExplorer()"]),
  },
  declarations: {
    doing: 'Writing the type declarations',
    inputs: [...SOURCES, 'tsconfig.package.json'],
    outputs: ['dist/types/src/index.d.ts'],
    make: () => runNode(['node_modules/typescript/bin/tsc', '--project', 'tsconfig.package.json']),
  },
};

const GOALS = {
  generate: ['client', 'schema'],
  // Without the GraphQL schema, so that `migrate new` works before a new model has its model file.
  command: ['client', 'bundle'],
  build: ['client', 'schema', 'bundle', 'explorer'],
  package: ['client', 'schema', 'bundle', 'explorer', 'declarations'],
};

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Contents are compared, since Git does not keep file times. */
function fingerprint(paths) {
  const hash = createHash('sha1');
  const existing = paths.map((path) => join(ROOT, path)).filter(existsSync);
  for (const file of existing.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function makeIfStale(name) {
  const step = STEPS[name];
  const stamp = join(STAMPS, `${name}.stamp`);
  const inputs = fingerprint(['package-lock.json', ...step.inputs]);
  const current = () => `${inputs} ${fingerprint(step.outputs)}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current()) return;

  console.error(step.doing);
  rmSync(stamp, { force: true });
  step.make();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, current());
}

/** Installs, generates and builds what the goal needs and lacks. Returns false, having said why, if a step fails. */
export function make(goal) {
  try {
    install();
    GOALS[goal].forEach(makeIfStale);
    return true;
  } catch (error) {
    if (!(error instanceof StepFailed)) throw error;
    console.error(error.message);
    return false;
  }
}

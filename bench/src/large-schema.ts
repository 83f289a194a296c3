import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stopProcess, temporaryFolder } from './cleanup';
import { openConnection } from './connection';
import { ROOT, TRELLIS_CLI } from './paths';
import { query, type Postgres } from './postgres';
import { freePort, runProcess, startProcess, waitUntilReady } from './processes';
import { atMost, below, type Verdict } from './verdict';

/** Each model refers to the models this many places after it, in a ring. */
const STEPS = [1, 3, 7];

function schemaOf(models: number): string {
  const blocks = Array.from({ length: models }, (_, number) => {
    const relations = STEPS.map((step) => {
      const [next, previous] = [(number + step) % models, (number + models - step) % models];
      return `  to${step}Id Int?
  to${step} Item${next}? @relation("r${number}_${step}", fields: [to${step}Id], references: [id])
  from${step} Item${previous}[] @relation("r${previous}_${step}")`;
    });
    return `model Item${number} {
  id Int @id @default(autoincrement())
  createdAt DateTime @default(now())
  name String @unique
  notes String?
  amount Int @default(0)
${relations.join('\n')}
}`;
  });
  return ['datasource db {\n  provider = "postgresql"\n}', ...blocks].join('\n\n');
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1_000;
}

async function measure(postgres: Postgres, models: number): Promise<Record<'generate' | 'start' | 'inputs', number>> {
  console.error(`Measuring a schema of ${models} models`);
  const cwd = temporaryFolder();
  for (const folder of ['prisma', 'node_modules']) mkdirSync(join(cwd, folder));
  symlinkSync(ROOT, join(cwd, 'node_modules/trellis'));
  for (const name of ['nexus', 'graphql'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  writeFileSync(join(cwd, 'package.json'), '{}');
  writeFileSync(join(cwd, 'prisma/schema.prisma'), schemaOf(models));
  await query(postgres.url('postgres'), `CREATE DATABASE models_${models}`);
  const port = await freePort();
  const options = {
    cwd,
    env: { NODE_ENV: 'production', DATABASE_URL: postgres.url(`models_${models}`), PORT: String(port) },
  };
  const trellis = (...args: string[]): Promise<void> => runProcess(process.execPath, [TRELLIS_CLI, ...args], options);

  await trellis('init');
  await trellis('migrate', 'new', 'init');
  await trellis('migrate', 'deploy');
  // `build` generates everything afresh, where `generate` would find most of it current.
  const generate = await secondsOf(() => trellis('build'));
  const server = startProcess(process.execPath, [TRELLIS_CLI, 'serve'], options, 'SIGKILL');
  const start = await secondsOf(() =>
    waitUntilReady('Trellis', server, async () => (await openConnection(port)).close()),
  );
  await stopProcess(server.child, 'SIGKILL');
  return {
    generate,
    start,
    inputs: readFileSync(join(cwd, 'generated/schema.graphql'), 'utf8').split('\ninput ').length - 1,
  };
}

export async function checkLargeSchema(postgres: Postgres): Promise<Verdict[]> {
  const [small, large] = [await measure(postgres, 10), await measure(postgres, 100)];
  const growth = (what: string, key: keyof typeof small, digits: number): Verdict =>
    atMost(
      `${what}, 100 models against 10`,
      large[key] / small[key],
      12,
      `${small[key].toFixed(digits)} to ${large[key].toFixed(digits)}`,
    );
  return [
    below('Generating 100 models with 300 relations', large.generate, 30, 's'),
    below('Starting their server', large.start, 5, 's'),
    growth('Seconds to generate', 'generate', 1),
    growth('Seconds to start', 'start', 1),
    growth('Input types', 'inputs', 0),
  ];
}

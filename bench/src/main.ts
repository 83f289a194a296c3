import { constants } from 'node:os';
import { buildPeers } from '../build/peers';
import { cleanUp, stopProcess } from './cleanup';
import { compare, judgeComparison, type Comparison } from './compare';
import { createDatabase } from './database';
import { checkLargeSchema } from './large-schema';
import { checkLiveChanges } from './live';
import { readOptions, type Options } from './options';
import { startPostgres } from './postgres';
import { profile } from './profile';
import { comparisonJson, comparisonTable, describeSetUp, statementList, verdictTable } from './report';
import { checkMoreData, checkMoreRows } from './scale';
import { startServer, type Server } from './servers';
import { soak } from './soak';
import type { Verdict } from './verdict';

/** The report goes to standard output, and progress to standard error. */
function print(section: string): void {
  console.log(`\n${section}`);
}

async function runComparison(options: Options, reference: Server): Promise<Comparison> {
  const servers = await Promise.all(options.servers.map((name) => startServer(name, reference.database)));
  const comparison = await compare(options.workloads, servers, reference, options);
  await Promise.all(servers.map(({ child }) => stopProcess(child, 'SIGKILL')));
  if (options.sql) print(statementList(comparison));
  print(comparisonTable(comparison));
  return comparison;
}

async function run(options: Options): Promise<void> {
  const { checks, workloads } = options;
  await buildPeers();
  const postgres = await startPostgres();
  const database = await createDatabase(postgres, 1);
  // The hand-written statements define the right answers, whichever servers are measured.
  const reference = await startServer('rawSql', database);

  const comparison: Comparison = checks.includes('compare') ? await runComparison(options, reference) : new Map();
  const verdicts: Verdict[] = judgeComparison(comparison);
  if (options.profile) print(await profile(workloads, database, options));
  if (checks.includes('data')) verdicts.push(...(await checkMoreData(workloads, postgres, database, options)));
  if (checks.includes('rows')) verdicts.push(...(await checkMoreRows(reference, options)));
  if (checks.includes('models')) verdicts.push(...(await checkLargeSchema(postgres)));
  if (checks.includes('live')) verdicts.push(...(await checkLiveChanges(database)));
  if (checks.includes('soak')) verdicts.push(...(await soak(database, options.soakSeconds)));

  if (verdicts.length > 0) print(verdictTable(verdicts));
  print(describeSetUp(postgres.version, options));
  if (options.json) print(comparisonJson(comparison));
}

const interrupted = new Promise<number>((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => resolve(128 + constants.signals[signal]));
  }
  // A reader that went away, such as `head`, must not leave the servers running.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => resolve(1));
});

const finished = run(readOptions()).then(() => 0);
const exitCode = await Promise.race([interrupted, finished]).catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  return 1;
});
await cleanUp();
process.exit(exitCode);

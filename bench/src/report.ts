import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import type { Comparison } from './compare';
import { CONNECTIONS } from './load';
import { BENCH } from './paths';
import type { Result, Timing } from './rounds';
import { SERVERS, type ServerName } from './servers';
import type { Verdict } from './verdict';
import { WORKLOADS, type WorkloadName } from './workloads';

const PEER_PACKAGES = ['@prisma/client', 'nexus-prisma', '@pothos/plugin-prisma', 'graphql-yoga', 'postgraphile'];

const COLUMNS: Record<string, (result: Result, trellis?: Result) => string> = {
  'Requests/s': (result) => result.requestsPerSecond.toFixed(0),
  Range: ({ rounds }) => `${Math.min(...rounds).toFixed(0)}-${Math.max(...rounds).toFixed(0)}`,
  'Trellis is': (result, trellis) =>
    trellis && trellis !== result ? `${(trellis.requestsPerSecond / result.requestsPerSecond).toFixed(2)}x` : '',
  'Median ms': (result) => result.medianMs.toFixed(1),
  'p99 ms': (result) => result.p99Ms.toFixed(1),
  Statements: (result) => result.statementsPerRequest.toFixed(1),
  'CPU ms': (result) => result.cpuMsPerRequest.toFixed(2),
  'Memory MB': (result) => result.memoryMb.toFixed(0),
};

function flatten(comparison: Comparison): { workload: WorkloadName; server: ServerName; result: Result }[] {
  return [...comparison].flatMap(([workload, results]) =>
    [...results].map(([server, result]) => ({ workload, server, result })),
  );
}

export function markdownTable(header: string[], rows: string[][]): string {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column]?.length ?? 0)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}

export function describeSetUp(postgresVersion: string, { rounds, seconds, warmup }: Timing): string {
  const { dependencies } = JSON.parse(readFileSync(join(BENCH, 'package.json'), 'utf8')) as {
    dependencies: Record<string, string>;
  };
  return [
    `${availableParallelism()} cores of ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GB of memory.`,
    `Node ${process.versions.node}, PostgreSQL ${postgresVersion}.`,
    `${PEER_PACKAGES.map((name) => `${name} ${dependencies[name]}`).join(', ')}.`,
    `${CONNECTIONS} connections; ${rounds} x ${seconds} s after ${warmup} s of warm-up.`,
  ].join('\n');
}

export function comparisonTable(comparison: Comparison): string {
  const measured = flatten(comparison);
  const rows = measured.map(({ workload, server, result }) => [
    WORKLOADS[workload].title,
    SERVERS[server].title,
    ...Object.values(COLUMNS).map((cell) => cell(result, comparison.get(workload)?.get('trellis'))),
  ]);
  const generatorShare = Math.max(
    ...measured.map(({ result }) => (result.generatorCpuMsPerRequest * result.requestsPerSecond) / 10),
  );
  return [
    markdownTable(['Workload', 'Server', ...Object.keys(COLUMNS)], rows),
    'Statements and the CPU time of the server process are per request. ' +
      `The load generator took at most ${generatorShare.toFixed(0)}% of one core.`,
  ].join('\n\n');
}

export function verdictTable(verdicts: Verdict[]): string {
  const rows = verdicts.map(({ check, measured, target, met }) => [check, measured, target, met ? 'yes' : 'NO']);
  return markdownTable(['Check', 'Measured', 'Target', 'Met'], rows);
}

export function statementList(comparison: Comparison): string {
  return flatten(comparison)
    .map(({ workload, server, result }) => {
      const statements = result.statements
        .slice(0, 15)
        .map(({ sql, calls, meanMs }) => `-- ${calls} calls, ${meanMs.toFixed(3)} ms each to execute\n${sql};`);
      return [`${WORKLOADS[workload].title}, ${SERVERS[server].title}:`, '```sql', ...statements, '```'].join('\n');
    })
    .join('\n\n');
}

/** Requests a second, by workload and server. */
export function comparisonJson(comparison: Comparison): string {
  const rates = (results: Map<ServerName, Result>): object =>
    Object.fromEntries([...results].map(([server, result]) => [server, Number(result.requestsPerSecond.toFixed(1))]));
  return JSON.stringify(Object.fromEntries([...comparison].map(([workload, results]) => [workload, rates(results)])));
}

import { Command, InvalidArgumentError, Option } from 'commander';
import type { Timing } from './rounds';
import { SERVERS, type ServerName } from './servers';
import { WORKLOADS, type WorkloadName } from './workloads';

const CHECKS = ['compare', 'data', 'rows', 'models', 'live', 'soak'] as const;
type Check = (typeof CHECKS)[number];

export interface Options extends Timing {
  servers: ServerName[];
  workloads: WorkloadName[];
  checks: Check[];
  soakSeconds: number;
  json?: boolean;
  sql?: boolean;
  profile?: boolean;
}

function positive(text: string): number {
  if (!(Number.isFinite(Number(text)) && Number(text) > 0)) throw new InvalidArgumentError('Give a positive number.');
  return Number(text);
}

function count(text: string): number {
  if (!Number.isInteger(positive(text))) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function listOption(flag: string, description: string, known: readonly string[], byDefault = known): Option {
  return new Option(`${flag} <a,b>`, description).default(byDefault, byDefault.join(',')).argParser((text) => {
    const chosen = text.split(',');
    if (chosen.some((name) => !known.includes(name))) throw new InvalidArgumentError(`Choose from ${known.join(',')}.`);
    return known.filter((name) => chosen.includes(name));
  });
}

export function readOptions(): Options {
  const checks =
    'compare: beside the peers; data: ten times the data; rows: ten times the rows; ' +
    'models: a schema of 100 models; live: 1,000 subscribers; soak: memory under new queries';
  const command = new Command('npm run bench --')
    .description('Measures Trellis beside its peers, on a PostgreSQL server of its own.')
    .addOption(
      new Option('--quick', 'only compare the nested read').implies({ workloads: ['nestedRead'], checks: ['compare'] }),
    )
    .option('--json', 'print requests a second as JSON on the last line')
    .addOption(listOption('--checks', checks, CHECKS, ['compare', 'data', 'rows', 'models', 'live']))
    .addOption(listOption('--servers', 'the servers to compare', Object.keys(SERVERS)))
    .addOption(listOption('--workloads', 'the workloads for compare, data and --profile', Object.keys(WORKLOADS)))
    .option('--seconds <n>', 'the length of a round', positive, 3)
    .option('--rounds <n>', 'rounds for each server and workload', count, 3)
    .option('--warmup <n>', 'seconds of unmeasured load before the rounds', positive, 8)
    .option('--soak-seconds <n>', 'the length of the soak', positive, 600)
    .option('--sql', 'list the statements that each server ran, with their times')
    .option('--profile', 'write a CPU profile of Trellis for each workload to bench/profiles/');
  return command.parse().opts<Options>();
}

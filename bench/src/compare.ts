import { checkAnswers } from './answers';
import { runRounds, type Result, type Timing } from './rounds';
import { SERVERS, type Server, type ServerName } from './servers';
import { atLeast, type Verdict } from './verdict';
import { requestCycle, WORKLOADS, type WorkloadName } from './workloads';

export type Comparison = Map<WorkloadName, Map<ServerName, Result>>;

type Target = [peer: ServerName, ratio: number, kind?: 'long-term goal'];

const NESTED_READ_TARGETS: Target[] = [
  ['nexusPrisma', 6],
  ['pothos', 2.5],
  ['postgraphile', 1],
  ['postgraphile', 1.5, 'long-term goal'],
  ['rawSql', 0.5, 'long-term goal'],
];

const TARGETS: Record<WorkloadName, Target[]> = {
  nestedRead: NESTED_READ_TARGETS,
  signedInRead: NESTED_READ_TARGETS,
  byId: [['pothos', 1.2]],
  relationFilter: [['pothos', 1.2]],
  nestedCreate: [['pothos', 1.2]],
};

export async function compare(
  names: WorkloadName[],
  servers: Server[],
  reference: Server,
  timing: Timing,
): Promise<Comparison> {
  for (const name of names) await checkAnswers(WORKLOADS[name], reference, servers);

  const comparison: Comparison = new Map();
  for (const name of names) {
    const workload = WORKLOADS[name];
    console.error(`Measuring: ${workload.title}`);
    const entrants = new Map(
      servers.map((server) => [server.name, { server, workload, nextRequest: requestCycle(workload, server) }]),
    );
    comparison.set(name, await runRounds(entrants, timing));
    // Again, because a warm server may answer from cached plans or compiled code.
    await checkAnswers(workload, reference, servers);
  }
  return comparison;
}

export function judgeComparison(comparison: Comparison): Verdict[] {
  return [...comparison].flatMap(([name, results]) =>
    TARGETS[name].flatMap(([peer, ratio, kind]) => {
      const [ours, theirs] = [results.get('trellis'), results.get(peer)];
      if (!ours || !theirs) return [];
      const check = `${WORKLOADS[name].title}, against ${SERVERS[peer].title}${kind ? ` (${kind})` : ''}`;
      return [atLeast(check, ours.requestsPerSecond / theirs.requestsPerSecond, ratio)];
    }),
  );
}

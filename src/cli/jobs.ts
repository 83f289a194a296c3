import { Command } from 'commander';
import { sum } from '../base/lists';
import { OperatorError } from '../base/operator-error';
import { countJobs, listJobs, retryJobs, type ListedJob } from '../db/own/job-queue';
import type { Runner } from '../db/runner';
import { loadSettings, requireDatabase, withDatabase } from './context';

const MOST_LISTED = 200;

function withQueue(work: (pool: Runner) => Promise<void>): Promise<void> {
  const settings = loadSettings();
  requireDatabase(settings);
  return withDatabase(settings, ({ pool }) => work(pool));
}

/** An error may quote a user's text, which must not steer the terminal. */
function lineOf({ id, name, state, attempts, runAt, lastError }: ListedJob): string {
  const next = runAt && state !== 'running' && `due ${runAt.toISOString()}`;
  const cause = lastError?.replace(/\p{Cc}+/gu, ' ');
  return [id, name, state, `${attempts} ${attempts === 1 ? 'attempt' : 'attempts'}`, next, cause]
    .filter(Boolean)
    .join('  ');
}

async function list(pool: Runner): Promise<void> {
  const [jobs, counts] = [await listJobs(pool, MOST_LISTED), await countJobs(pool)];
  for (const job of jobs) console.log(lineOf(job));
  const left = sum(Object.values(counts)) - jobs.length;
  if (left > 0) console.log(`... and ${left} more`);
  const states = Object.entries(counts).flatMap(([state, count]) => (count > 0 ? [`${count} ${state}`] : []));
  console.log(states.length > 0 ? `In the queue: ${states.join(', ')}.` : 'The queue is empty.');
}

async function retry(pool: Runner, ids: string[]): Promise<void> {
  const changed = await retryJobs(pool, ids);
  console.log(`${changed.length} ${changed.length === 1 ? 'job is' : 'jobs are'} due now.`);
  const missed = ids.filter((id) => !changed.includes(id));
  if (missed.length > 0)
    throw new OperatorError(`No job with the id ${missed.join(', ')} is waiting. See "trellis jobs list".`);
}

export const jobsCommand = new Command('jobs')
  .description('look at the job queue, and retry what failed')
  .addCommand(
    new Command('list')
      .description('show the jobs that are not done, those with an error first')
      .action(() => withQueue(list)),
  )
  .addCommand(
    new Command('retry')
      .description('make jobs due now, with all their attempts ahead of them')
      .argument('[ids...]', 'without any, every job that has an error')
      .action((ids: string[]) => withQueue((pool) => retry(pool, ids))),
  );

import { type Context } from 'trellis';
import { JobStatus } from '../../../generated/trellis/prisma/client';

const DAY_MS = 24 * 60 * 60 * 1000;

export interface Series {
  name: string;
  values: number[];
}

/** Each series has one value per label. */
export interface Counts {
  labels: string[];
  series: Series[];
}

export interface Range {
  /** For a metric by day: how many, and a moment within the last. */
  days: number;
  until: Date;
  /** For a metric by tag: how many of the most used. */
  take: number;
}

interface Metric {
  description: string;
  count(ctx: Context, range: Range): Promise<Counts>;
}

interface DayGroup {
  createdDay: Date | null;
  _count: number;
}

function dayOf(date: Date): string {
  return date.toISOString().slice(0, 10);
}

/** The UTC days of a range, and the filter that selects them through the index on `createdAt`. */
function daysOf({ days, until }: Range): { labels: string[]; where: { createdAt: { gte: Date; lte: Date } } } {
  const start = (Math.floor(until.getTime() / DAY_MS) + 1 - days) * DAY_MS;
  return {
    labels: Array.from({ length: days }, (_, index) => dayOf(new Date(start + index * DAY_MS))),
    where: { createdAt: { gte: new Date(start), lte: new Date(start + days * DAY_MS - 1) } },
  };
}

function daily(name: string, labels: string[], groups: DayGroup[]): Series {
  const byDay = new Map(groups.map(({ createdDay, _count }) => [createdDay && dayOf(createdDay), _count]));
  return { name, values: labels.map((day) => byDay.get(day) ?? 0) };
}

async function byTag({ db }: Context, relation: 'posts' | 'jobs', take: number): Promise<Counts> {
  const top = await db.tag.findMany({
    where: { [relation]: { some: {} } },
    orderBy: [{ [relation]: { _count: 'desc' } }, { name: 'asc' }],
    select: { name: true, _count: { select: { posts: relation === 'posts', jobs: relation === 'jobs' } } },
    take,
  });
  return {
    labels: top.map(({ name }) => name),
    series: [{ name: relation, values: top.map(({ _count }) => _count[relation]) }],
  };
}

export const METRICS = {
  POSTS_BY_TAG: {
    description: 'Posts per tag, the most used tag first.',
    count: (ctx, { take }) => byTag(ctx, 'posts', take),
  },
  JOBS_BY_TAG: {
    description: 'Jobs per tag, the most used tag first.',
    count: (ctx, { take }) => byTag(ctx, 'jobs', take),
  },
  JOBS_BY_STATUS: {
    description: 'Jobs per status.',
    async count({ db }) {
      const groups = await db.job.groupBy({ by: ['status'], _count: true });
      const labels = Object.values(JobStatus);
      const values = labels.map((label) => groups.find(({ status }) => status === label)?._count ?? 0);
      return { labels, series: [{ name: 'jobs', values }] };
    },
  },
  POSTS_PER_DAY: {
    description: 'New posts per UTC day, in the series `published` and `draft`.',
    async count({ db }, range) {
      const { labels, where } = daysOf(range);
      const groups = await db.post.groupBy({ by: ['createdDay', 'published'], where, _count: true });
      const of = (published: boolean): DayGroup[] => groups.filter((group) => group.published === published);
      return { labels, series: [daily('published', labels, of(true)), daily('draft', labels, of(false))] };
    },
  },
  COMMENTS_PER_DAY: {
    description: 'New comments per UTC day.',
    async count({ db }, range) {
      const { labels, where } = daysOf(range);
      const groups = await db.comment.groupBy({ by: ['createdDay'], where, _count: true });
      return { labels, series: [daily('comments', labels, groups)] };
    },
  },
  JOBS_PER_DAY: {
    description: 'New jobs per UTC day, in one series per status.',
    async count({ db }, range) {
      const { labels, where } = daysOf(range);
      const groups = await db.job.groupBy({ by: ['createdDay', 'status'], where, _count: true });
      const of = (status: JobStatus): DayGroup[] => groups.filter((group) => group.status === status);
      return { labels, series: Object.values(JobStatus).map((status) => daily(status, labels, of(status))) };
    },
  },
} satisfies Record<string, Metric>;

export function totals({ labels, series }: Counts): number[] {
  return labels.map((_, index) => series.reduce((sum, { values }) => sum + (values[index] ?? 0), 0));
}

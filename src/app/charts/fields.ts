import { arg, booleanArg, enumType, intArg, nonNull, objectType, queryField } from 'nexus';
import { inputError, type Context } from 'trellis';
import { METRICS, totals, type Counts } from './metrics';

const MAX_DAYS = 366;

interface ChartArgs {
  metric: keyof typeof METRICS;
  days?: number | null;
  until?: Date | null;
  take?: number | null;
}

export const ChartMetric = enumType({
  name: 'ChartMetric',
  description: 'What a chart counts. Only records that you can read are counted.',
  members: Object.entries(METRICS).map(([name, { description }]) => ({ name, description })),
});

export const ChartSeries = objectType({
  name: 'ChartSeries',
  description: 'One line, or one colour of bars.',
  definition(t) {
    t.nonNull.string('name', { description: 'Its name in the legend.' });
    t.nonNull.list.nonNull.int('values', { description: 'One value per label.' });
  },
});

export const Chart = objectType({
  name: 'Chart',
  sourceType: "import('../src/app/charts/metrics').Counts",
  description: 'Counts, ready to draw.',
  definition(t) {
    t.nonNull.list.nonNull.string('labels', { description: 'The categories, or the days as `2026-01-31`.' });
    t.nonNull.list.nonNull.int('values', {
      description: 'One value per label: the sum of the series.',
      resolve: totals,
    });
    t.nonNull.list.nonNull.field('series', {
      type: 'ChartSeries',
      description: 'The values, split into their parts.',
      resolve: (counts) => counts.series,
    });
  },
});

const args = {
  metric: nonNull(arg({ type: 'ChartMetric', description: 'What to count.' })),
  days: intArg({ default: 30, description: `For a metric by day: how many days, from 1 to ${MAX_DAYS}.` }),
  until: arg({ type: 'DateTime', description: 'For a metric by day: a moment in the last day. Now, if absent.' }),
  take: intArg({ default: 20, description: 'For a metric by tag: how many tags.' }),
};

function count(ctx: Context, given: ChartArgs): Promise<Counts> {
  const range = { days: Number(given.days), until: given.until ?? new Date(), take: Number(given.take) };
  const problems: { path: string[]; message: string }[] = [];
  if (range.days < 1 || range.days > MAX_DAYS) problems.push({ path: ['days'], message: `From 1 to ${MAX_DAYS}.` });
  if (range.until.getUTCFullYear() < 1970) problems.push({ path: ['until'], message: 'No earlier than 1970.' });
  if (range.take < 0) problems.push({ path: ['take'], message: 'This cannot be negative.' });
  if (problems.length > 0) throw inputError('BAD_USER_INPUT', problems);
  return METRICS[given.metric].count(ctx, range);
}

function withoutEmptyLabels(counts: Counts): Counts {
  const sums = totals(counts);
  const isUsed = (_: unknown, index: number): boolean => sums[index] !== 0;
  return {
    labels: counts.labels.filter(isUsed),
    series: counts.series.map(({ name, values }) => ({ name, values: values.filter(isUsed) })),
  };
}

function runningTotals({ labels, series }: Counts): Counts {
  const accumulate = (values: number[], total = 0): number[] => values.map((value) => (total += value));
  return { labels, series: series.map(({ name, values }) => ({ name, values: accumulate(values) })) };
}

export const charts = queryField((t) => {
  t.nonNull.field('pieChart', {
    type: 'Chart',
    description: 'A metric as slices. Labels with nothing to show are left out.',
    args,
    resolve: async (_, given, ctx) => withoutEmptyLabels(await count(ctx, given)),
  });
  t.nonNull.field('barChart', {
    type: 'Chart',
    description: 'A metric as bars. Empty days and statuses are there, as 0.',
    args,
    resolve: (_, given, ctx) => count(ctx, given),
  });
  t.nonNull.field('lineChart', {
    type: 'Chart',
    description: 'A metric as lines. Empty days are there, as 0.',
    args: {
      ...args,
      cumulative: booleanArg({ default: false, description: 'Whether each value includes those before it.' }),
    },
    resolve: async (_, given, ctx) => (given.cumulative ? runningTotals(await count(ctx, given)) : count(ctx, given)),
  });
});

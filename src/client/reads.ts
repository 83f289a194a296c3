import type { Fields } from '../base/objects';
import { idOf, type Model, type Row } from '../datamodel/model';
import { parseFilter } from '../query/parse-filter';
import { parseTarget } from '../query/target';
import { Input } from '../query/input';
import type { Query } from '../rules/guard';
import { hasStatistic, STATISTICS, type Aggregation, type Reader } from '../rules/reader';
import { notFound } from '../writes/refusals';
import {
  LIST_ARGUMENTS,
  parseColumns,
  parseInteger,
  parseList,
  parseShape,
  SHAPE_ARGUMENTS,
  type PendingCursors,
} from './parse-query';

const FIGURES = ['where', '_count', ...STATISTICS] as const;

/** Parses a query, and looks up its cursors: Prisma itself would start from a row that the viewer cannot read. */
export async function readQuery(
  reader: Reader,
  parse: (input: Input, cursors: PendingCursors) => Query,
): Promise<Query> {
  const cursors: PendingCursors = new Map();
  const query = Input.read(reader.policy, (input) => parse(input, cursors));
  for (const [paged, { filter, path }] of cursors) {
    const [row] = await reader.find({ model: paged.model, filter, columns: [] });
    if (!row) throw notFound(paged.model, path);
    paged.cursor = idOf(paged.model, row);
  }
  return query;
}

function orThrow(model: Model, row: Row | null): Row {
  if (!row) throw notFound(model, ['where']);
  return row;
}

function parseAggregation(model: Model, args: Fields, input: Input): Aggregation {
  if (args._count !== undefined && args._count !== true) input.refuse(['_count'], 'Only `true` is supported here.');
  const wanted: Aggregation = { _count: args._count === true };
  for (const statistic of STATISTICS) {
    const names = input.entries(args[statistic] ?? {}, [statistic]).flatMap(([name, on]) => (on ? [name] : []));
    wanted[statistic] = parseColumns(model, names, [statistic], input);
    const unfit = wanted[statistic].find((column) => !hasStatistic(column, statistic));
    if (unfit) input.refuse([statistic, unfit.name], `This field has no ${statistic}.`);
  }
  return wanted;
}

type Operation = (reader: Reader, model: Model, args: unknown) => Promise<unknown>;

const list = (reader: Reader, model: Model, args: unknown): Promise<Query> =>
  readQuery(reader, (input, cursors) => parseList(model, input.fields(args, LIST_ARGUMENTS, []), [], input, cursors));

async function findFirst(reader: Reader, model: Model, args: unknown): Promise<Row | null> {
  const query = await list(reader, model, args);
  const [row] = await reader.find({ ...query, take: (query.take ?? 1) < 0 ? -1 : 1 });
  return row ?? null;
}

async function findUnique(reader: Reader, model: Model, args: unknown): Promise<Row | null> {
  const query = await readQuery(reader, (input, cursors) => {
    const given = input.fields(args, ['where', ...SHAPE_ARGUMENTS], []);
    const { filter } = parseTarget(model, given.where, ['where'], input);
    return { ...parseShape(model, given, [], input, cursors), filter };
  });
  const [row] = await reader.find(query);
  return row ?? null;
}

export const READS = {
  findMany: async (reader, model, args) => reader.find(await list(reader, model, args)),
  findFirst,
  findFirstOrThrow: async (reader, model, args) => orThrow(model, await findFirst(reader, model, args)),
  findUnique,
  findUniqueOrThrow: async (reader, model, args) => orThrow(model, await findUnique(reader, model, args)),

  count: (reader, model, args) => {
    const filter = Input.read(reader.policy, (input) =>
      parseFilter(model, input.fields(args, ['where'], []).where, ['where'], input),
    );
    return reader.count(model, filter);
  },

  aggregate: (reader, model, args) => {
    const { filter, wanted } = Input.read(reader.policy, (input) => {
      const given = input.fields(args, FIGURES, []);
      return {
        filter: parseFilter(model, given.where, ['where'], input),
        wanted: parseAggregation(model, given, input),
      };
    });
    return reader.aggregate(model, filter, wanted);
  },

  groupBy: (reader, model, args) => {
    const { filter, by, wanted, take } = Input.read(reader.policy, (input) => {
      const given = input.fields(args, ['by', 'take', ...FIGURES], []);
      return {
        filter: parseFilter(model, given.where, ['where'], input),
        by: parseColumns(model, given.by, ['by'], input),
        wanted: parseAggregation(model, given, input),
        take: parseInteger(given.take, ['take'], input),
      };
    });
    return reader.groupBy(model, filter, by, wanted, take);
  },
} satisfies Record<string, Operation>;

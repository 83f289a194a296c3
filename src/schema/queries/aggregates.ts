import type { GraphQLResolveInfo } from 'graphql';
import { parseColumns } from '../../client/parse-query';
import type { Filter } from '../../query/filter';
import { parseFilter } from '../../query/parse-filter';
import { Input } from '../../query/input';
import { hasStatistic, STATISTICS, type Aggregation, type Statistic } from '../../rules/reader';
import { capitalize, type Fields } from '../../base/objects';
import { columnNamed, isSortable, type Column, type Model } from '../../datamodel/model';
import type { RequestContext } from '../../planner/context';
import { nodesAt, subfields } from '../../planner/subfields';
import { describeField, pluralOf } from '../describe';
import { valueType } from '../inputs/column-types';
import { fieldEnum, whereArgs } from '../inputs/paging';
import { listingOf } from '../../datamodel/listing';
import { byName, listOf, required, type DerivedTypes, type OutputFields, type TypeRef } from '../nexus';
import { fromParent } from './connections';

const MEANINGS: Record<Statistic, string> = {
  _min: 'smallest values',
  _max: 'greatest values',
  _sum: 'sums',
  _avg: 'means',
};

export function aggregateFields(types: DerivedTypes, model: Model): OutputFields {
  const { name } = model;
  const aggregate = types.object(`${name}Aggregate`, `Figures about a set of ${name} records.`, () =>
    figureFields(types, model),
  );
  const group = types.object(
    `${name}Group`,
    `The ${name} records that share the values of the fields in \`by\`.`,
    () => ({
      ...byName(listingOf(model).columns.filter(isSortable), (column) => ({
        type: valueType(types, column),
        description: `${describeField(column)} Null unless it is in \`by\`.`,
      })),
      ...figureFields(types, model),
    }),
  );
  return {
    [`${pluralOf(model)}Aggregate`]: {
      type: required(aggregate),
      description: `Figures about the ${name} records that you can read.`,
      args: whereArgs(types, model),
      resolve: (_, args, ctx, info) =>
        ctx.access.reader.aggregate(model, filterOf(model, args, ctx), wantedFigures(model, `${name}Aggregate`, info)),
    },
    [`${pluralOf(model)}GroupBy`]: {
      type: required(listOf(group)),
      description: `The ${name} records that you can read, in groups, ordered by the fields in \`by\`.`,
      args: {
        by: { type: required(listOf(fieldEnum(types, model))), description: 'The fields to group by; at least one.' },
        ...whereArgs(types, model),
      },
      resolve: (_, args, ctx, info) => groups(model, args, ctx, info),
    },
  };
}

async function groups(model: Model, args: Fields, ctx: RequestContext, info: GraphQLResolveInfo): Promise<unknown> {
  const { reader, budget } = ctx.access;
  const by = Input.read(ctx.access.policy, (input) => parseColumns(model, args.by, ['by'], input));
  const wanted = wantedFigures(model, `${model.name}Group`, info);
  const rows = await reader.groupBy(model, filterOf(model, args, ctx), by, wanted, budget.rowsLeft + 1);
  budget.spendRows(rows.length);
  return rows;
}

function filterOf(model: Model, { where }: Fields, { access }: RequestContext): Filter {
  return Input.read(access.policy, (input) => parseFilter(model, where, ['where'], input));
}

function columnsFor(model: Model, statistic: Statistic): Column[] {
  return listingOf(model).columns.filter((column) => hasStatistic(column, statistic));
}

function statisticTypeName(model: Model, statistic: Statistic): string {
  return `${model.name}${capitalize(statistic.slice(1))}Aggregate`;
}

function figureFields(types: DerivedTypes, model: Model): OutputFields {
  const fields: OutputFields = { _count: { type: required('Int'), description: 'The number of records.' } };
  for (const statistic of STATISTICS) {
    const columns = columnsFor(model, statistic);
    if (columns.length === 0) continue;
    // A sum of Ints may pass 32 bits, and a mean is seldom whole.
    const typeOf = (column: Column): TypeRef =>
      (statistic === '_sum' && column.type === 'Int') || (statistic === '_avg' && column.type !== 'Decimal')
        ? 'Float'
        : valueType(types, column);
    const description = `The ${MEANINGS[statistic]}. Each is null if no record has a value.`;
    const type = types.object(statisticTypeName(model, statistic), description, () =>
      byName(columns, (column) => ({ type: typeOf(column), description: describeField(column) })),
    );
    fields[statistic] = { type: required(type), description, resolve: (...args) => fromParent(...args) ?? {} };
  }
  return fields;
}

function wantedFigures(model: Model, type: string, info: GraphQLResolveInfo): Aggregation {
  const wanted: Aggregation = { _count: nodesAt(info, type, info.fieldNodes, ['_count']).length > 0 };
  for (const statistic of STATISTICS) {
    const nodes = nodesAt(info, type, info.fieldNodes, [statistic]);
    if (nodes.length === 0) continue;
    const selected = subfields(info, statisticTypeName(model, statistic), nodes);
    wanted[statistic] = selected.map(({ field }) => columnNamed(model, field.name));
  }
  return wanted;
}

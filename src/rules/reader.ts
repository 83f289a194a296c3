import type { Budget } from '../base/budget';
import { errorAt } from '../base/errors';
import { inSlices } from '../base/lists';
import type { Fields } from '../base/objects';
import { idOf, isNumeric, isSortable, type Column, type Model, type Relation, type Row } from '../datamodel/model';
import { sizeOf } from '../datamodel/sizes';
import { and, compare, idIn, related, type Filter } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import type { Policy } from './policy';
import { countIn, guardQuery, sizeOfResult, type Query } from './guard';
import { selecting, tableOf, type Table, type UnguardedClient } from '../query/tables';

export const STATISTICS = ['_min', '_max', '_sum', '_avg'] as const;

export type Statistic = (typeof STATISTICS)[number];

export function hasStatistic(column: Column, statistic: Statistic): boolean {
  if (statistic === '_sum' || statistic === '_avg') return isNumeric(column);
  return isSortable(column) && column.type !== 'Boolean' && column.type !== 'Uuid';
}

/** The figures wanted of a set of rows: their number, and statistics of some columns. */
export type Aggregation = { _count?: boolean } & Partial<Record<Statistic, Column[]>>;

/** Every read of a model, with the viewer's rules in the same statement. */
export class Reader {
  readonly #client: UnguardedClient;
  private lastRead: Promise<unknown> = Promise.resolve();

  constructor(
    client: UnguardedClient,
    readonly policy: Policy,
    private readonly budget: Budget,
  ) {
    this.#client = client;
  }

  async find(query: Query): Promise<Row[]> {
    const { args, mask } = guardQuery(query, this.policy);
    const rows = await this.inTurn(query.model, (table) => table.findMany(args));
    this.budget.spendBytes(sizeOfResult(query, rows));
    if (mask) rows.forEach(mask);
    return rows;
  }

  /** The rows among `ids` that also match the query. */
  findAmong(ids: Iterable<unknown>, query: Query): Promise<Row[]> {
    return inSlices(ids, (slice) => this.find({ ...query, filter: and(idIn(query.model, slice), query.filter) }));
  }

  async count(model: Model, filter: Filter): Promise<number> {
    const where = this.where(model, filter);
    return this.inTurn(model, (table) => table.count({ where }));
  }

  /** How many matching rows each of the parents has. Parents with none may be left out. */
  async countRelated(relation: Relation, parentIds: Iterable<unknown>, filter: Filter): Promise<Map<unknown, number>> {
    const { model, target, inverse } = relation;
    const { foreignKey } = inverse;
    const counts = await inSlices(parentIds, async (ids): Promise<[unknown, number][]> => {
      if (foreignKey) {
        const children = and(compare(foreignKey, 'in', ids), filter);
        const groups = await this.groupBy(target, children, [foreignKey], { _count: true });
        return groups.map((group) => [group[foreignKey.name], group._count as number]);
      }
      // Without the parents in the count's own filter, Prisma may count the links of the whole table.
      const counts = new Map([[relation, and(related(inverse, idIn(model, ids)), filter)]]);
      const parents = await this.find({ model, filter: idIn(model, ids), columns: [], counts });
      return parents.map((parent) => [idOf(model, parent), countIn(parent, relation)]);
    });
    return new Map(counts);
  }

  async aggregate(model: Model, filter: Filter, wanted: Aggregation): Promise<Row> {
    const args = { where: this.where(model, filter), ...this.figures(wanted) };
    return Object.keys(args).length > 1 ? this.inTurn(model, (table) => table.aggregate(args)) : {};
  }

  /** One row per combination of values, in their order. */
  async groupBy(model: Model, filter: Filter, by: Column[], wanted: Aggregation, take?: number): Promise<Row[]> {
    if (by.length === 0) throw errorAt('BAD_USER_INPUT', ['by'], 'Give at least one field to group by.');
    for (const column of by) this.policy.checkColumn(column);
    const names = by.map(({ name }) => name);
    const args = {
      by: names,
      where: this.where(model, filter),
      orderBy: names.map((name) => ({ [name]: 'asc' })),
      take,
      ...this.figures(wanted),
    };
    const groups = await this.inTurn(model, (table) => table.groupBy(args));
    this.budget.spendBytes(sizeOf(by, groups));
    return groups;
  }

  /** Reads run one at a time, so that a request holds one connection, and stops once its budget is spent. */
  private inTurn<T>(model: Model, read: (table: Table) => Promise<T>): Promise<T> {
    const run = (): Promise<T> => {
      this.budget.check();
      return read(tableOf(this.#client, model));
    };
    return (this.lastRead = this.lastRead.then(run, run));
  }

  private where(model: Model, filter: Filter): Fields {
    return toPrismaWhere(model, this.policy.visible(model, filter));
  }

  private figures(wanted: Aggregation): Fields {
    const args: Fields = wanted._count ? { _count: true } : {};
    for (const statistic of STATISTICS) {
      const columns = wanted[statistic] ?? [];
      for (const column of columns) this.policy.checkColumn(column);
      if (columns.length > 0) args[statistic] = selecting(columns);
    }
    return args;
  }
}

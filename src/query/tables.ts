import type { Runner } from '../db/runner';
import type { Fields } from '../base/objects';
import type { Column, Model, Row } from '../datamodel/model';

/** The pool or one transaction, with no rules applied. */
export interface UnguardedClient extends Runner {
  withPrisma<Result>(work: (client: object) => Promise<Result>): Promise<Result>;
}

export interface Table {
  findMany(args: Fields): Promise<Row[]>;
  count(args: Fields): Promise<number>;
  aggregate(args: Fields): Promise<Row>;
  groupBy(args: Fields): Promise<Row[]>;
  createManyAndReturn(args: Fields): Promise<Row[]>;
  updateMany(args: Fields): Promise<{ count: number }>;
  updateManyAndReturn(args: Fields): Promise<Row[]>;
  deleteMany(args: Fields): Promise<{ count: number }>;
}

/** The one cast between code that knows models by metadata and the generated client. */
export function tableOf(client: UnguardedClient, model: Model): Table {
  const call =
    (method: keyof Table) =>
    (args: Fields): Promise<never> =>
      client.withPrisma((prisma) => ((prisma as Fields)[model.delegate] as Table)[method](args) as Promise<never>);
  return {
    findMany: call('findMany'),
    count: call('count'),
    aggregate: call('aggregate'),
    groupBy: call('groupBy'),
    createManyAndReturn: call('createManyAndReturn'),
    updateMany: call('updateMany'),
    updateManyAndReturn: call('updateManyAndReturn'),
    deleteMany: call('deleteMany'),
  };
}

export function selecting(columns: Iterable<Column>): Fields {
  const select: Fields = {};
  for (const { name } of columns) select[name] = true;
  return select;
}

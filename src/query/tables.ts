import type { Prisma } from '../../generated/prisma/client';
import type { Fields } from '../base/objects';
import type { Column, Model, Row } from '../datamodel/model';

/** A Prisma client, or one of its transactions, with no rules applied. It never leaves this folder. */
export type UnguardedClient = Prisma.TransactionClient;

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
  return client[model.delegate as keyof UnguardedClient] as unknown as Table;
}

export function selecting(columns: Iterable<Column>): Fields {
  const select: Fields = {};
  for (const { name } of columns) select[name] = true;
  return select;
}

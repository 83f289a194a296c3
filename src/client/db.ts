import type { PrismaClient } from '../../generated/prisma/client';
import type { ModelName } from '../datamodel/definition';
import type { Catalog, Model } from '../datamodel/model';
import type { Access } from '../writes/access';
import { READS } from './reads';
import { WRITES } from './writes';

type OperationName = keyof typeof READS | keyof typeof WRITES;

/** `ctx.db`: Prisma's client API with validation and the viewer's rules applied. What is not listed is not there. */
export type Db = { readonly [M in Uncapitalize<ModelName>]: Pick<PrismaClient[M], OperationName> } & {
  /** All or nothing. The work runs again after a deadlock or a race, so it must have no effects outside the database. */
  $transaction<T>(work: (db: Db) => Promise<T>): Promise<T>;
};

export function createDb(catalog: Catalog, access: Access): Db {
  const db: Record<string, unknown> = {
    $transaction: <T>(work: (db: Db) => Promise<T>): Promise<T> =>
      access.transaction((transaction) => work(createDb(catalog, transaction))),
  };
  for (const model of catalog.values()) db[model.delegate] = createDelegate(model, access);
  return db as Db;
}

function createDelegate(model: Model, access: Access): Record<string, (args?: unknown) => Promise<unknown>> {
  const delegate: ReturnType<typeof createDelegate> = {};
  for (const [name, read] of Object.entries(READS)) {
    delegate[name] = async (args = {}) => read(access.reader, model, args);
  }
  for (const [name, write] of Object.entries(WRITES)) {
    delegate[name] = (args = {}) => access.write<unknown>((transaction) => write(transaction, model, args));
  }
  return delegate;
}

import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import type { Prisma } from '../../generated/prisma/client';
import { parseTarget } from '../query/target';
import { Input } from '../query/input';
import type { Fields } from '../base/objects';
import type { ModelName, Viewer } from '../datamodel/definition';
import type { Catalog, Model, Row } from '../datamodel/model';
import type { Planner } from './planner';

type Operations<M extends ModelName> = Prisma.TypeMap['model'][M]['operations'];

/** Only the id and the selected columns are really there. `__typename` lets a union or an interface tell the type. */
export type Selected<M extends ModelName> = Prisma.TypeMap['model'][M]['payload']['scalars'] & { __typename: M };

interface PlannedDelegate<M extends ModelName> {
  /** `take` is 100 unless given. */
  findMany(args: Omit<Operations<M>['findMany']['args'], 'select' | 'include' | 'omit'>): Promise<Selected<M>[]>;
  findUnique(args: Pick<Operations<M>['findUnique']['args'], 'where'>): Promise<Selected<M> | null>;
}

/** Like `ctx.db`, but the caller's selection set decides what is read, and it is joined into the same statement. */
export type PlannedDb = { readonly [M in ModelName as Uncapitalize<M>]: PlannedDelegate<M> };

export function createPlannedDb(
  catalog: Catalog,
  planner: Planner,
  viewer: Viewer | null,
  info: GraphQLResolveInfo,
  nodes: readonly FieldNode[],
): PlannedDb {
  const named = (model: Model, row: Row): Row => Object.assign(row, { __typename: model.name });
  const delegates = [...catalog.values()].map((model) => [
    model.delegate,
    {
      findMany: async (args: Fields): Promise<Row[]> =>
        ((await planner.load(model, 'list', args, info, nodes)) as Row[]).map((row) => named(model, row)),
      findUnique: async ({ where }: Fields): Promise<Row | null> => {
        const { filter } = Input.read(viewer, (input) => parseTarget(model, where, ['where'], input));
        const row = await planner.rowsOf(model, info, { nodes }).find(filter);
        return row && named(model, row);
      },
    },
  ]);
  return Object.fromEntries(delegates) as PlannedDb;
}

import { interfaceType } from 'nexus';
import { idIn } from '../../query/filter';
import { errorAt } from '../../base/errors';
import type { Model } from '../../datamodel/model';
import { isUuid, UUID_EXPECTED } from '../../datamodel/values';
import { required, type OutputFields } from '../nexus';

/** Only a UUID is unique across models. */
export function isNode({ id }: Model): boolean {
  return id.type === 'Uuid' && id.name === 'id';
}

/** Tells the type of a row from `ctx.planned`, for a union or an interface. */
export function typeOfRow(row: object): never {
  return (row as { __typename: never }).__typename;
}

export const nodeInterface = interfaceType({
  name: 'Node',
  description: 'A record that `node` can fetch by its id.',
  resolveType: typeOfRow,
  definition(t) {
    t.nonNull.id('id', { description: "The record's identifier, a UUID." });
  },
});

export function nodeQuery(models: Model[]): OutputFields {
  return {
    node: {
      type: 'Node',
      description: 'The record with this id, whatever its type, or null if there is none that you can read.',
      args: { id: { type: required('ID'), description: 'The id of the record.' } },
      async resolve(_, { id }, ctx, info) {
        if (!isUuid(id as string)) throw errorAt('BAD_USER_INPUT', ['id'], UUID_EXPECTED);
        const candidates = models.map((model) => ({ model, rows: ctx.planner.rowsOf(model, info) }));
        for (const { model, rows } of candidates) {
          const row = await rows.find(idIn(model, [id]));
          if (row) return Object.assign(row, { __typename: model.name });
        }
        return null;
      },
    },
  };
}

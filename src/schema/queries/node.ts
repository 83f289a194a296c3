import { errorAt } from '../../base/errors';
import type { Column, Model, Row } from '../../datamodel/model';
import { isUuid, UUID_EXPECTED } from '../../datamodel/values';
import { compare } from '../../query/filter';
import type { RowsQuery } from '../../query/query';
import { required, type DerivedTypes, type OutputField, type TypeRef } from '../nexus';
import { isOmitted } from '../offered';

/** Relay asks for a field `id`, and only a UUID is unique across models. */
export function isNode(model: Model): boolean {
  const { id } = model;
  return id?.type === 'Uuid' && id.name === 'id' && id.isListed && !isOmitted(model, 'findUnique');
}

export function nodeInterface(types: DerivedTypes): TypeRef {
  return types.interface('Node', 'A record that `node` can fetch by its id.', {
    id: { type: required('ID'), description: "The record's identifier, a UUID." },
  });
}

export function nodeQuery(types: DerivedTypes, models: Model[]): OutputField {
  return {
    type: nodeInterface(types),
    description: 'The record with this id, whatever its type, or null if there is none that you can read.',
    args: { id: { type: required('ID'), description: 'The id of the record.' } },
    async resolve(_, { id }, ctx, info) {
      if (!isUuid(id as string)) throw errorAt('BAD_USER_INPUT', ['id'], UUID_EXPECTED);
      const candidates = models.map((model): RowsQuery => {
        const { fields } = ctx.planner.rowsOf(model, info);
        return { kind: 'one', name: model.typeName, model, filter: compare(model.id as Column, 'equals', id), fields };
      });
      const found = (await ctx.access.reader.read({ kind: 'bundle', name: '', fields: candidates })) as Record<
        string,
        Row | null
      >;
      const [__typename, row] = Object.entries(found).find(([, candidate]) => candidate) ?? [];
      return row ? { ...row, __typename } : null;
    },
  };
}

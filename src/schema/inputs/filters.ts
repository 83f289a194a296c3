import { shownKeys } from '../../datamodel/keys';
import { listingOf } from '../../datamodel/listing';
import type { Column, Model, Relation, UniqueKey } from '../../datamodel/model';
import { describeField, withArticle } from '../describe';
import { byName, listOf, required, type DerivedTypes, type InputField, type InputFields, type TypeRef } from '../nexus';
import { columnFilter } from './column-filters';
import { valueType } from './column-types';

const KEEPS_NULL = { keepsNull: true };

export function junctionFields(filter: TypeRef): InputFields {
  const type = listOf(filter);
  return {
    AND: { type, description: 'All of these hold. True for an empty list.' },
    OR: { type, description: 'At least one of these holds. False for an empty list.' },
    NOT: { type, description: 'None of these holds. As in SQL, a comparison with no value fails either way.' },
  };
}

export function whereInput(types: DerivedTypes, model: Model): TypeRef {
  const description = `Conditions on ${withArticle(model.name)}, all of which must hold. A condition that is \`null\` counts as absent.`;
  return types.input(`${model.name} WhereInput`, description, 'where', () => {
    const { columns, relations } = listingOf(model);
    return {
      ...junctionFields(whereInput(types, model)),
      ...byName(columns, (column) => ({ type: columnFilter(types, column), description: describeField(column) })),
      ...byName(relations, (relation) => ({
        type: relationFilter(types, relation),
        description: describeField(relation),
      })),
    };
  });
}

function relationFilter(types: DerivedTypes, { target, isList }: Relation): TypeRef {
  const { name } = target;
  const type = whereInput(types, target);
  if (!isList) {
    return types.input(
      `${name} RelationFilter`,
      `Conditions on a related ${name}. One that you cannot read counts as missing.`,
      'operators',
      () => ({
        is: { type, description: 'It matches this filter. `null` means that there is none.', annotations: KEEPS_NULL },
        isNot: {
          type,
          description: 'It is missing or does not match. `null` means that there is one.',
          annotations: KEEPS_NULL,
        },
      }),
    );
  }
  return types.input(
    `${name} ListRelationFilter`,
    `Conditions on the related ${name} records that you can read.`,
    'operators',
    () => ({
      some: { type, description: 'At least one matches.' },
      every: {
        type,
        description:
          'None fails the filter, so it is true when there are none. As in SQL, a comparison with no value does not count as failing.',
      },
      none: { type, description: 'None matches.' },
    }),
  );
}

export function whereUniqueInput(types: DerivedTypes, model: Model): TypeRef {
  return types.input(
    `${model.name} WhereUniqueInput`,
    `Names one ${model.name}. Give at least one field.`,
    'plain',
    () => byName(shownKeys(model), (key) => keyField(types, model, key)),
  );
}

function keyField(types: DerivedTypes, model: Model, { columns }: UniqueKey): InputField {
  const [first, ...others] = columns as [Column, ...Column[]];
  if (others.length === 0) return { type: valueType(types, first), description: describeField(first) };
  const names = columns.map(({ name }) => name);
  const description = `The ${names.join(' and ')}, which together name one ${model.name}.`;
  const parts = (): InputFields =>
    byName(columns, (column) => ({ type: required(valueType(types, column)), description: describeField(column) }));
  const name = `${model.name} ${names.join(' ')} CompoundUniqueInput`;
  return { type: types.input(name, description, 'plain', parts), description };
}

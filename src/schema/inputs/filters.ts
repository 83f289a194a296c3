import { operatorsOf, type OperatorName } from '../../query/parse-filter';
import type { Column, Model, Relation, UniqueKey } from '../../datamodel/model';
import { capitalize } from '../../base/objects';
import { describeField } from '../describe';
import { listingOf } from '../../datamodel/listing';
import { byName, listOf, required, type DerivedTypes, type InputField, type InputFields, type TypeRef } from '../nexus';
import { typeNameOf } from '../scalars';
import { itemType, valueType } from './column-types';

const KEEPS_NULL = { keepsNull: true };

const OPERATORS: Record<OperatorName, string> = {
  equals: 'Equal to this. `null` matches a field that has no value.',
  not: 'Does not match this filter. As in SQL, a field with no value is left out, unless the filter is `{equals: null}`.',
  in: 'Equal to one of these. An empty list matches nothing.',
  notIn: 'Equal to none of these. A field with no value is left out, unless the list is empty.',
  lt: 'Less than this.',
  lte: 'Less than or equal to this.',
  gt: 'Greater than this.',
  gte: 'Greater than or equal to this.',
  contains: 'Contains this text. `%`, `_` and `\\` are ordinary characters.',
  startsWith: 'Starts with this text.',
  endsWith: 'Ends with this text.',
  mode: 'Whether case matters in this filter.',
  has: 'Has this item.',
  hasSome: 'Has at least one of these items.',
  hasEvery: 'Has all of these items.',
  isEmpty: 'Whether the list is empty.',
};

export function whereInput(types: DerivedTypes, model: Model): TypeRef {
  const description = `Conditions on a ${model.name}, all of which must hold. A condition that is \`null\` counts as absent.`;
  return types.input(`${model.name}WhereInput`, description, 'where', () => {
    const { columns, relations } = listingOf(model);
    const filters = listOf(whereInput(types, model));
    return {
      AND: { type: filters, description: 'All of these hold. True for an empty list.' },
      OR: { type: filters, description: 'At least one of these holds. False for an empty list.' },
      NOT: {
        type: filters,
        description: 'None of these holds. As in SQL, a comparison with no value fails either way.',
      },
      ...byName(columns, (column) => ({ type: columnFilter(types, column), description: describeField(column) })),
      ...byName(relations, (relation) => ({
        type: relationFilter(types, relation),
        description: describeField(relation),
      })),
    };
  });
}

function columnFilter(types: DerivedTypes, column: Column): TypeRef {
  const typeName = typeNameOf(column);
  const textId = typeName === 'ID' && column.type === 'String' ? 'TextID' : undefined;
  const stem = column.enum ? `Enum${typeName}` : (textId ?? { Boolean: 'Bool', JSON: 'Json' }[typeName] ?? typeName);
  const what = column.isList ? `a list of ${typeName}` : `a field of type ${typeName}`;
  return types.input(
    `${stem}${column.isList ? 'List' : ''}Filter`,
    `Conditions on ${what}, all of which must hold.`,
    'operators',
    () =>
      byName(
        operatorsOf(column).map((name) => ({ name })),
        ({ name }): InputField => ({
          type: operandType(types, column, name),
          description: OPERATORS[name],
          annotations: name === 'equals' ? KEEPS_NULL : {},
        }),
      ),
  );
}

function operandType(types: DerivedTypes, column: Column, operator: OperatorName): TypeRef {
  switch (operator) {
    case 'equals':
      return valueType(types, column);
    case 'not':
      return columnFilter(types, column);
    case 'in':
    case 'notIn':
    case 'hasSome':
    case 'hasEvery':
      return listOf(itemType(types, column));
    case 'isEmpty':
      return 'Boolean';
    case 'mode':
      return types.enum('QueryMode', 'Whether case matters in a text filter.', {
        default: 'Case matters.',
        insensitive: 'Case is ignored.',
      });
    default:
      return itemType(types, column);
  }
}

function relationFilter(types: DerivedTypes, { target, isList }: Relation): TypeRef {
  const { name } = target;
  const type = whereInput(types, target);
  if (!isList) {
    return types.input(
      `${name}RelationFilter`,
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
    `${name}ListRelationFilter`,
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
    `${model.name}WhereUniqueInput`,
    `Names one ${model.name}. Give at least one field.`,
    'plain',
    () => {
      const { columns, relations } = listingOf(model);
      const isListed = (column: Column): boolean =>
        columns.includes(column) || relations.some((r) => r === column.relation);
      return byName(
        model.uniqueKeys.filter((key) => key.columns.every(isListed)),
        (key) => keyField(types, model, key),
      );
    },
  );
}

function keyField(types: DerivedTypes, model: Model, { columns }: UniqueKey): InputField {
  const [first, ...others] = columns as [Column, ...Column[]];
  if (others.length === 0) return { type: valueType(types, first), description: describeField(first) };
  const names = columns.map(({ name }) => name);
  const description = `The ${names.join(' and ')}, which together name one ${model.name}.`;
  const parts = (): InputFields =>
    byName(columns, (column) => ({ type: required(valueType(types, column)), description: describeField(column) }));
  const name = `${model.name}${names.map(capitalize).join('')}CompoundUniqueInput`;
  return { type: types.input(name, description, 'plain', parts), description };
}

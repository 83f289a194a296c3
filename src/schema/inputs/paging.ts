import { listingOf } from '../../datamodel/listing';
import { isSortable, type Column, type Model, type Relation } from '../../datamodel/model';
import { DEFAULT_PAGE_SIZE } from '../../planner/demand';
import { describeField } from '../describe';
import { byName, listOf, type DerivedTypes, type InputFields, type TypeRef } from '../nexus';
import { canBeNamed } from '../offered';
import { whereInput, whereUniqueInput } from './filters';

export function sortableColumns(model: Model): Column[] {
  return listingOf(model).columns.filter(isSortable);
}

const isOrderable = (model: Model): boolean => sortableColumns(model).length > 0;

export function whereArgs(types: DerivedTypes, model: Model): InputFields {
  return { where: { type: whereInput(types, model), description: 'Only the records that match.' } };
}

function orderedArgs(types: DerivedTypes, model: Model): InputFields {
  const args = whereArgs(types, model);
  const description = 'The keys to order by, one per object. The id breaks ties, and is the order when none is given.';
  if (orderKeys(model).length > 0) args.orderBy = { type: listOf(orderByInput(types, model)), description };
  return args;
}

export function listArgs(types: DerivedTypes, model: Model): InputFields {
  const args = orderedArgs(types, model);
  if (canBeNamed(model))
    args.cursor = { type: whereUniqueInput(types, model), description: 'Start at this record, itself included.' };
  args.take = {
    type: 'Int',
    default: DEFAULT_PAGE_SIZE,
    description: 'How many to return. A negative number counts from the end.',
  };
  args.skip = { type: 'Int', description: 'How many to pass over first.' };
  const description = 'Keep only the first record with each combination of these fields.';
  if (isOrderable(model)) args.distinct = { type: listOf(fieldEnum(types, model)), description };
  return args;
}

export function connectionArgs(types: DerivedTypes, model: Model): InputFields {
  return {
    ...orderedArgs(types, model),
    first: {
      type: 'Int',
      description: `How many to return from the start. ${DEFAULT_PAGE_SIZE} if \`last\` is not given either.`,
    },
    after: { type: 'String', description: 'Only the records after this cursor.' },
    last: { type: 'Int', description: 'How many to return from the end.' },
    before: { type: 'String', description: 'Only the records before this cursor.' },
  };
}

export function fieldEnum(types: DerivedTypes, model: Model): TypeRef {
  const description = `A field of ${model.name} that records can be told apart by.`;
  return types.enum(`${model.name} ScalarFieldEnum`, description, byName(sortableColumns(model), describeField));
}

function orderKeys(model: Model): (Column | Relation)[] {
  return [
    ...sortableColumns(model),
    ...listingOf(model).relations.filter(({ isList, target }) => isList || isOrderable(target)),
  ];
}

function orderByInput(types: DerivedTypes, model: Model): TypeRef {
  return types.input(
    `${model.name} OrderByInput`,
    `One key to order ${model.name} records by. Give one field.`,
    'plain',
    () =>
      byName(orderKeys(model), (field) => ({
        type: 'target' in field ? relationOrder(types, field) : sortOrder(types),
        description: describeField(field),
      })),
  );
}

function relationOrder(types: DerivedTypes, { isList, target }: Relation): TypeRef {
  if (!isList) return orderByInput(types, target);
  return types.input('Order By Count Input', 'Orders by a list relation.', 'plain', () => ({
    _count: { type: sortOrder(types), description: 'The number of related records that you can read.' },
  }));
}

export function sortOrder(types: DerivedTypes): TypeRef {
  return types.enum('Sort Order', 'The direction of an order, and where records with no value go.', {
    asc: 'Smallest first; no value last.',
    desc: 'Greatest first; no value first.',
    asc_nulls_first: 'Smallest first; no value first.',
    asc_nulls_last: 'The same as `asc`.',
    desc_nulls_first: 'The same as `desc`.',
    desc_nulls_last: 'Greatest first; no value last.',
    asc_insensitive: 'As `asc`, without regard to case. For text only.',
    desc_insensitive: 'As `desc`, without regard to case. For text only.',
  });
}

import { isSortable, type Model, type Relation } from '../../datamodel/model';
import { DEFAULT_PAGE_SIZE } from '../../planner/page';
import { describeField } from '../describe';
import { listingOf } from '../../datamodel/listing';
import { byName, listOf, type DerivedTypes, type InputFields, type TypeRef } from '../nexus';
import { whereInput, whereUniqueInput } from './filters';

export function whereArgs(types: DerivedTypes, model: Model): InputFields {
  return { where: { type: whereInput(types, model), description: 'Only the records that match.' } };
}

function orderedArgs(types: DerivedTypes, model: Model): InputFields {
  const description = 'The keys to order by, one per object. The id breaks ties, and is the order when none is given.';
  return { ...whereArgs(types, model), orderBy: { type: listOf(orderByInput(types, model)), description } };
}

export function listArgs(types: DerivedTypes, model: Model): InputFields {
  return {
    ...orderedArgs(types, model),
    cursor: { type: whereUniqueInput(types, model), description: 'Start at this record, itself included.' },
    take: {
      type: 'Int',
      default: DEFAULT_PAGE_SIZE,
      description: 'How many to return. A negative number counts from the end.',
    },
    skip: { type: 'Int', description: 'How many to pass over first.' },
    distinct: {
      type: listOf(fieldEnum(types, model)),
      description: 'Keep only the first record with each combination of these fields.',
    },
  };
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
  const members = byName(listingOf(model).columns.filter(isSortable), describeField);
  return types.enum(
    `${model.name}ScalarFieldEnum`,
    `A field of ${model.name} that records can be told apart by.`,
    members,
  );
}

function orderByInput(types: DerivedTypes, model: Model): TypeRef {
  return types.input(
    `${model.name}OrderByInput`,
    `One key to order ${model.name} records by. Give one field.`,
    'plain',
    () => {
      const { columns, relations } = listingOf(model);
      return {
        ...byName(columns.filter(isSortable), (column) => ({
          type: sortOrder(types),
          description: describeField(column),
        })),
        ...byName(relations, (relation) => ({
          type: relationOrder(types, relation),
          description: describeField(relation),
        })),
      };
    },
  );
}

function relationOrder(types: DerivedTypes, { isList, target }: Relation): TypeRef {
  if (!isList) return orderByInput(types, target);
  const description = 'Orders by a list relation. FORBIDDEN if the list could hold records that you cannot read.';
  return types.input('OrderByCountInput', description, 'plain', () => ({
    _count: { type: sortOrder(types), description: 'The number of related records.' },
  }));
}

function sortOrder(types: DerivedTypes): TypeRef {
  return types.enum('SortOrder', 'The direction of an order, and where records with no value go.', {
    asc: 'Smallest first; no value last.',
    desc: 'Greatest first; no value first.',
    asc_nulls_first: 'Smallest first; no value first.',
    asc_nulls_last: 'The same as `asc`.',
    desc_nulls_first: 'The same as `desc`.',
    desc_nulls_last: 'Greatest first; no value last.',
  });
}

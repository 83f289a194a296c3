import { FIGURE_NAMES, figureOf, hasFigure, type FigureName } from '../../datamodel/figures';
import type { Column, Model } from '../../datamodel/model';
import { describeField } from '../describe';
import { byName, listOf, required, type DerivedTypes, type InputFields, type TypeRef } from '../nexus';
import { columnFilter, filterStem, operatorFields } from './column-filters';
import { junctionFields } from './filters';
import { fieldEnum, sortableColumns, sortOrder, whereArgs } from './paging';

const FIGURES: Record<FigureName, string> = {
  _count: 'The number of records in the group that have a value.',
  _min: 'The smallest value in the group.',
  _max: 'The greatest value in the group.',
  _sum: 'The sum over the group.',
  _avg: 'The mean over the group.',
};
const GROUP_SIZE = 'The number of records in the group.';

export function groupArgs(types: DerivedTypes, model: Model): InputFields {
  return {
    by: { type: required(listOf(fieldEnum(types, model))), description: 'The fields to group by; at least one.' },
    ...whereArgs(types, model),
    having: { type: havingInput(types, model), description: 'Only the groups that match.' },
    orderBy: {
      type: listOf(groupOrderInput(types, model)),
      description:
        'The keys to order by, one per object. The fields in `by` break ties, and are the order when none is given.',
    },
    take: { type: 'Int', description: 'How many groups to return. All, if absent.' },
    skip: { type: 'Int', description: 'How many groups to pass over first.' },
  };
}

function havingInput(types: DerivedTypes, model: Model): TypeRef {
  const description = `Conditions on a group of ${model.name} records: on a field in \`by\`, or on a figure about any field.`;
  return types.input(`${model.name} HavingInput`, description, 'where', () => ({
    ...junctionFields(havingInput(types, model)),
    ...byName(sortableColumns(model), (column) => ({
      type: figuresFilter(types, column),
      description: describeField(column),
    })),
    _count: { type: columnFilter(types, figureOf(model, '_count')), description: GROUP_SIZE },
  }));
}

function figuresFilter(types: DerivedTypes, column: Column): TypeRef {
  // One input serves all the columns of a GraphQL type, whatever their types in the database.
  const usual: Column = { ...column, native: undefined, type: column.native === 'Oid' ? 'Float' : column.type };
  const description = 'Conditions on a field of a group, and on figures about it, all of which must hold.';
  return types.input(`${filterStem(column)} WithAggregatesFilter`, description, 'operators', () => {
    const fields = operatorFields(types, column);
    for (const name of FIGURE_NAMES.filter((figure) => hasFigure(usual, figure))) {
      const isOfSameType = name === '_min' || name === '_max';
      fields[name] = {
        type: columnFilter(types, isOfSameType ? column : figureOf(usual, name)),
        description: FIGURES[name],
      };
    }
    return fields;
  });
}

function groupOrderInput(types: DerivedTypes, model: Model): TypeRef {
  const directions = (columns: Column[]): InputFields =>
    byName(columns, (column) => ({ type: sortOrder(types), description: describeField(column) }));
  const description = `One key to order groups of ${model.name} records by: a field in \`by\`, or a figure. Give one field.`;
  return types.input(`${model.name} GroupOrderByInput`, description, 'plain', () => {
    const fields = directions(sortableColumns(model));
    for (const name of FIGURE_NAMES) {
      const inner = directions(sortableColumns(model).filter((column) => hasFigure(column, name)));
      if (name === '_count') inner._all = { type: sortOrder(types), description: GROUP_SIZE };
      if (Object.keys(inner).length === 0) continue;
      const type = types.input(
        `${model.name} ${name.slice(1)} OrderByInput`,
        `${FIGURES[name]} Give one field.`,
        'plain',
        () => inner,
      );
      fields[name] = { type, description: FIGURES[name] };
    }
    return fields;
  });
}

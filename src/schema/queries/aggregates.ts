import { figureOf, hasFigure, STATISTICS, type Statistic } from '../../datamodel/figures';
import type { Column, Model } from '../../datamodel/model';
import { describeField } from '../describe';
import { valueType } from '../inputs/column-types';
import { sortableColumns } from '../inputs/paging';
import { byName, required, type DerivedTypes, type OutputField, type OutputFields, type TypeRef } from '../nexus';
import { fromParent } from './connections';

const MEANINGS: Record<Statistic, string> = {
  _min: 'smallest values',
  _max: 'greatest values',
  _sum: 'sums',
  _avg: 'means',
};

export function aggregateType(types: DerivedTypes, model: Model): TypeRef {
  return types.object(`${model.name} Aggregate`, `Figures about a set of ${model.name} records.`, () =>
    figureFields(types, model),
  );
}

export function groupType(types: DerivedTypes, model: Model): TypeRef {
  const description = `The ${model.name} records that share the values of the fields in \`by\`.`;
  return types.object(`${model.name} Group`, description, () => ({
    ...byName(sortableColumns(model), (column) => ({
      type: valueType(types, column),
      description: `${describeField(column)} Null unless it is in \`by\`.`,
    })),
    ...figureFields(types, model),
  }));
}

function figureFields(types: DerivedTypes, model: Model): OutputFields {
  const fields: OutputFields = { _count: { type: required('Int'), description: 'The number of records.' } };
  for (const statistic of STATISTICS) {
    const columns = sortableColumns(model).filter((column) => hasFigure(column, statistic));
    if (columns.length === 0) continue;
    const figure = (column: Column): OutputField => ({
      type: valueType(types, statistic === '_min' || statistic === '_max' ? column : figureOf(column, statistic)),
      description: describeField(column),
    });
    const description = `The ${MEANINGS[statistic]}. Each is null if no record has a value.`;
    const type = types.object(`${model.name} ${statistic.slice(1)} Aggregate`, description, () =>
      byName(columns, figure),
    );
    fields[statistic] = { type: required(type), description, resolve: (...args) => fromParent(...args) ?? {} };
  }
  return fields;
}

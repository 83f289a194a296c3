import { lacksDefault } from '../datamodel/defaults';
import type { Column, Relation, Row } from '../datamodel/model';
import { holds } from '../query/evaluate';
import type { Input } from '../query/input';
import { parseRule } from '../rules/parse-rule';
import type { WriteMode } from './operations';
import type { RowWrite } from './plan';

/** Reports the required fields that a new row lacks. */
export function checkComplete({ model, path, values, relations }: RowWrite, input: Input, parent?: Relation): void {
  const isGiven = (relation: Relation): boolean =>
    relation === parent ||
    relations.some(
      (nested) =>
        nested.relation === relation &&
        nested.create.length + nested.connectOrCreate.length + nested.connect.length > 0,
    );
  const lacking = new Set<Column | Relation>();
  for (const column of model.columns.values()) {
    const isFilled = input.viewer !== null && model.fromViewer.has(column);
    if (!lacksDefault(column) || isFilled || Object.hasOwn(values, column.name) || column.relations.some(isGiven))
      continue;
    lacking.add(column.relations.find(({ isListed, isRequired }) => isListed && isRequired) ?? column);
  }
  for (const field of lacking) {
    input.refuse(
      [...path, field.name],
      'target' in field ? 'This relation is required: create or connect it.' : 'This field is required.',
    );
  }
}

/** Reports what the input alone shows. The rest is checked on the stored row. */
export function checkConstraints({ model, path, values }: RowWrite, mode: WriteMode, input: Input): void {
  for (const { where, field, message } of model.definition.constraints ?? []) {
    const known: Row = { ...values };
    for (const column of mode === 'create' ? model.columns.values() : []) {
      const isLeftNull =
        !column.isRequired && !column.default && column.relations.length === 0 && !model.fromViewer.has(column);
      if (isLeftNull) known[column.name] ??= null;
    }
    if (holds(parseRule(model, where), known) === false) input.refuse([...path, field], message);
  }
}

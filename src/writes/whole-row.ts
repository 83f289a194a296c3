import type { Relation, Row } from '../datamodel/model';
import { holds } from '../query/evaluate';
import type { Input } from '../query/input';
import { parseRule } from '../rules/parse-rule';
import type { WriteMode } from './operations';
import type { RowWrite } from './plan';

/** Reports the required fields that a new row lacks. */
export function checkComplete({ model, path, values, relations }: RowWrite, input: Input, parent?: Relation): void {
  for (const column of model.columns.values()) {
    const { name, relation, isRequired, isList, hasDefault, isUpdatedAt } = column;
    if (input.viewer && model.fromViewer.has(column)) continue;
    if (!isRequired || isList || hasDefault || isUpdatedAt || name in values) continue;
    if (!relation) {
      input.refuse([...path, name], 'This field is required.');
    } else if (relation !== parent) {
      const nested = relations.find((candidate) => candidate.relation === relation);
      const isGiven = nested && nested.create.length + nested.connectOrCreate.length + nested.connect.length > 0;
      if (!isGiven) input.refuse([...path, relation.name], 'This relation is required: create or connect it.');
    }
  }
}

/** Reports what the input alone shows. The rest is checked on the stored row. */
export function checkConstraints({ model, path, values }: RowWrite, mode: WriteMode, input: Input): void {
  for (const { where, field, message } of model.definition.constraints ?? []) {
    const known: Row = { ...values };
    for (const { name, isRequired, hasDefault, relation } of mode === 'create' ? model.columns.values() : []) {
      if (!isRequired && !hasDefault && !relation) known[name] ??= null;
    }
    if (holds(parseRule(model, where), known) === false) input.refuse([...path, field], message);
  }
}

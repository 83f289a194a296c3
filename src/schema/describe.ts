import { maxLengthOf } from '../datamodel/bounds';
import type { Column, Relation } from '../datamodel/model';
import { validatorOf, withLimits } from '../datamodel/validation';

/** A field's `///` comment, or a plain stand-in for a missing one. */
export function describeField({ documentation, name, model }: Column | Relation): string {
  return documentation ?? `The ${name} of the ${model.name}.`;
}

export function describeWithLimits(column: Column): string {
  return withLimits(describeField(column), validatorOf(column, null) ?? { maxLength: maxLengthOf(column) });
}

import pluralize from 'pluralize';
import { uncapitalize } from '../base/objects';
import type { Column, Model, Relation } from '../datamodel/model';
import { validatorOf, withLimits } from '../datamodel/validation';

/** The name of a model's root list. */
export function pluralOf({ name, delegate }: Model): string {
  const plural = uncapitalize(pluralize(name));
  return plural === delegate ? `${plural}List` : plural;
}

/** A field's `///` comment, or a plain stand-in for a missing one. */
export function describeField({ documentation, name, model }: Column | Relation): string {
  return documentation ?? `The ${name} of the ${model.name}.`;
}

export function describeWithLimits(column: Column): string {
  return withLimits(describeField(column), validatorOf(column, null));
}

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

/** "a Post", "an Order", "a User", "an Upload". Spelling is a fair guide to the sound, and no more. */
export function withArticle(name: string): string {
  const startsWithVowel = /^(?!eu|one|url|u[^aeiou][aeiou])[aeiou]/i.test(name);
  return `${startsWithVowel ? 'an' : 'a'} ${name}`;
}

import type { InputPath } from '../base/errors';
import { isPlainObject } from '../base/objects';
import type { Model } from '../datamodel/model';
import { definite, type Filter } from '../query/filter';
import { parseFilter } from '../query/parse-filter';
import { Input, type Author } from '../query/input';

export const RULE_AUTHOR: Author = { viewer: null, seesAllModels: true };

const claimObjects = new WeakSet<object>();

/** Notes the objects inside a token's claims. A rule must not take a claim such as `{ "not": "" }` for a filter. */
export function markClaims(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (isPlainObject(value)) claimObjects.add(value);
  Object.values(value).forEach(markClaims);
}

export class RuleInput extends Input {
  constructor() {
    super(RULE_AUTHOR, true);
  }

  override entries(value: unknown, path: InputPath): [string, unknown][] {
    if (!claimObjects.has(value as object)) return super.entries(value, path);
    this.refuse(path, 'This claim is an object, where a value is expected.');
    return [];
  }
}

/** What is wrong with a rule, or with the claims that it was given. */
export class RuleFault extends Error {}

/** Parses a `where` from a model file. */
export function parseRule(model: Model, rule: unknown, input: Input = new RuleInput()): Filter {
  if (typeof rule === 'boolean') return rule;
  const filter = parseFilter(model, rule ?? null, [], input);
  const [problem] = input.problems;
  if (problem)
    throw new RuleFault(`A rule of ${model.name} is wrong at "${problem.path.join('.')}": ${problem.message}`);
  return definite(filter);
}

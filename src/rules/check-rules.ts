import type { InputPath, Problem } from '../base/errors';
import { messageOf, modelError } from '../base/operator-error';
import { WRITE_ACTIONS, type AnyViewer, type Rule } from '../datamodel/definition';
import { linkingColumns } from '../datamodel/keys';
import { exposedModels, relationNamed, type Catalog, type Model, type Relation } from '../datamodel/model';
import { parseFilter } from '../query/parse-filter';
import { parseRule, RuleFault, RuleInput } from './parse-rule';

/** The build cannot know what a project's viewers look like. This has every claim, at any depth and of any type. */
const ANY_VIEWER = new Proxy(function () {}, {
  get: (_, key): unknown =>
    key === Symbol.iterator ? () => [].values() : key === Symbol.toPrimitive ? () => '' : ANY_VIEWER,
  apply: (): unknown => ANY_VIEWER,
}) as unknown as AnyViewer;

/** Its claims are all empty, so a rule that tests one takes its other branch. */
const PLAIN_VIEWER = new Proxy({}, { get: (_, key): unknown => (key === 'id' ? ANY_VIEWER : '') }) as AnyViewer;

/** Checks names and structure only, since the values come from a viewer that is made up. */
class ProbingInput extends RuleInput {
  /** A rule that looks the made-up viewer's role up in a table, or switches on it, finds nothing. */
  override readonly refusesUndefined = false;

  readonly named = new Set<Relation>();

  override relationOf(model: Model, name: string): Relation | undefined {
    const relation = super.relationOf(model, name);
    if (relation) this.named.add(relation);
    return relation;
  }

  override get valueProblems(): Problem[] {
    return [];
  }

  override entries(value: unknown, path: InputPath): [string, unknown][] {
    return value === ANY_VIEWER || value === null ? [] : super.entries(value, path);
  }
}

/** What a rule gives a viewer who is made up. It may well fail for one. */
function whereFor(rule: Rule, viewer: AnyViewer | null): unknown {
  try {
    return rule(viewer);
  } catch {
    return false;
  }
}

/**
 * The relations that a read rule goes through, and whether it lets everyone read every row, as far as the build can
 * tell. The parsed filter would not do: a made-up value, such as an empty list, folds its whole condition away.
 */
export function probeReadRule(model: Model): { relations: Relation[]; isOpen: boolean } {
  const wheres = [ANY_VIEWER, PLAIN_VIEWER, null].map((viewer) => whereFor(model.definition.rules.read, viewer));
  const input = new ProbingInput();
  for (const where of wheres) parseFilter(model, where, [], input);
  return { relations: [...input.named], isOpen: wheres.every((where) => where === true) };
}

/** Tries every rule once, so that a wrong one stops the build rather than a request. */
export function checkRules(catalog: Catalog): void {
  for (const model of exposedModels(catalog)) {
    try {
      checkModel(model);
    } catch (error) {
      throw error instanceof RuleFault ? modelError(model.name, `${error.message} Mend the rule.`) : error;
    }
  }
}

function tryRule(model: Model, name: string, rule: Rule, getsNull: boolean): void {
  parseRule(model, whereFor(rule, ANY_VIEWER), new ProbingInput());
  if (!getsNull) return;
  let where: unknown;
  try {
    where = rule(null);
  } catch (error) {
    const cause = `The ${name} rule of ${model.name} fails for a caller who is not signed in (${messageOf(error)}).`;
    throw modelError(model.name, `${cause} Its viewer is null then: write (viewer) => (viewer ? { ... } : false).`);
  }
  parseRule(model, where);
}

function checkModel(model: Model): void {
  const { rules, anonymous = [], constraints = [], ownsLinks = [] } = model.definition;
  tryRule(model, 'read', rules.read, true);
  for (const action of WRITE_ACTIONS) tryRule(model, action, rules[action], anonymous.includes(action));
  for (const { where } of constraints) parseRule(model, where);
  for (const name of ownsLinks) {
    if (relationNamed(model, name).linkTable) continue;
    throw modelError(model.name, `${model.name}.${name} is not many-to-many. Take it out of \`ownsLinks\`.`);
  }
  checkFieldRules(model);
}

function checkFieldRules(model: Model): void {
  const { rules, anonymous = [] } = model.definition;
  for (const [name, { read, write } = {}] of Object.entries(rules.fields ?? {})) {
    const refuse = (message: string): never => {
      throw modelError(model.name, message);
    };
    const field = `${model.name}.${name}`;
    const column = model.columns.get(name);
    if (read && (!column || linkingColumns(model).includes(column))) {
      refuse(
        `A read rule on ${field} is not supported: it is a key or a relation. Hide the row, or do not list the field.`,
      );
    }
    if (write && !column && !model.relations.get(name)?.foreignKey) {
      refuse(`A write rule on ${field} is not supported: put it on the side of the relation that has the foreign key.`);
    }
    if (read) tryRule(model, `${name} read`, read, true);
    if (write) tryRule(model, `${name} write`, write, anonymous.includes('create') || anonymous.includes('update'));
  }
}

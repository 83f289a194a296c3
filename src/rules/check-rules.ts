import { messageOf, modelError } from '../base/operator-error';
import { WRITE_ACTIONS, type Rule } from '../datamodel/definition';
import { linkingColumns } from '../datamodel/keys';
import { exposedModels, relationNamed, type Catalog, type Model } from '../datamodel/model';
import { parseRule, RuleFault } from './parse-rule';
import { checkStructure } from './probe';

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
  checkStructure(model, rule);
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

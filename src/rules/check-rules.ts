import type { Viewer } from '../datamodel/definition';
import { relationNamed, type Catalog, type Model, type Row } from '../datamodel/model';
import { holds } from '../query/evaluate';
import { mapConditions, type Filter } from '../query/filter';
import { parseRule, Policy } from './policy';

const SOME_MEMBER: Viewer = { id: '00000000-0000-7000-8000-000000000000', role: 'MEMBER' };

/** Tries every rule once, so that a wrong one stops the build rather than a request. */
export function checkRules(catalog: Catalog): void {
  for (const model of catalog.values()) {
    const { rules, constraints = [], ownsLinks = [] } = model.definition;
    for (const rule of [rules.create, rules.update, rules.delete]) parseRule(model, rule(SOME_MEMBER));
    for (const { where } of constraints) parseRule(model, where);
    for (const name of ownsLinks) {
      if (!relationNamed(model, name).linkTable) throw new Error(`${model.name}.${name} is not many-to-many.`);
    }
    for (const policy of [new Policy(null), new Policy(SOME_MEMBER)]) checkReadRules(model, policy);
    checkFieldRules(model);
  }
}

function checkReadRules(model: Model, policy: Policy): void {
  policy.readable(model);
  for (const relation of model.relations.values()) {
    if (relation.foreignKey?.isRequired && reaches(relation.target, model) && policy.readable(model) !== true) {
      throw new Error(
        `A cycle of required relations with read rules is not supported: make ${relation.name} optional.`,
      );
    }
  }
  for (const column of model.columns.values()) {
    if (isDecidedByRow(policy.revealing(column))) continue;
    throw new Error(`The read rule of ${model.name}.${column.name} may only test its row's columns for equality.`);
  }
}

function reaches(from: Model, to: Model, seen = new Set<Model>()): boolean {
  if (from === to) return true;
  if (seen.has(from)) return false;
  seen.add(from);
  return [...from.relations.values()].some(
    ({ foreignKey, target }) => foreignKey?.isRequired && reaches(target, to, seen),
  );
}

function isDecidedByRow(filter: Filter): boolean {
  let isDecided = true;
  mapConditions(filter, (condition) => {
    const row: Row = condition.kind === 'comparison' ? { [condition.column.name]: condition.value } : {};
    if (condition.kind === 'comparison' && condition.operator === 'in') row[condition.column.name] = '';
    isDecided &&= holds(condition, row) !== undefined;
    return condition;
  });
  return isDecided;
}

function checkFieldRules(model: Model): void {
  for (const [name, rules] of Object.entries(model.definition.rules.fields ?? {})) {
    const column = model.columns.get(name);
    const isPlainColumn = column !== undefined && !column.relation && column !== model.id;
    if (rules?.read && !isPlainColumn) {
      throw new Error(`A read rule on ${model.name}.${name} is not supported: it is an id, foreign key or relation.`);
    }
    if (rules?.write && !isPlainColumn && !model.relations.get(name)?.foreignKey) {
      throw new Error(
        `A write rule on ${model.name}.${name} is not supported: put it on the relation with the foreign key.`,
      );
    }
    if (rules?.write) parseRule(model, rules.write(SOME_MEMBER));
  }
}

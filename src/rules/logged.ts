import { modelError } from '../base/operator-error';
import { hasOpenKey } from '../datamodel/keys';
import { exposedModels, type Catalog, type Model, type Relation } from '../datamodel/model';
import { relationsIn, type Filter } from '../query/filter';
import { probeRule } from './check-rules';
import { parseRule } from './parse-rule';

/** A model's read rule for a signed-in viewer and for none, as far as the build can tell. */
function readRulesOf(model: Model): Filter[] {
  const { read } = model.definition.rules;
  return [probeRule(model, read), parseRule(model, read(null))];
}

/** The relations whose rows decide who reads the model's. */
function decidingRelations(model: Model): Relation[] {
  const relations = readRulesOf(model).flatMap((rule) => [...relationsIn(rule)]);
  for (const parent of model.relations.values()) {
    const above = parent.hidesItsRow ? decidingRelations(parent.target) : [];
    const mayHide =
      above.length > 0 || (parent.hidesItsRow && readRulesOf(parent.target).some((rule) => rule !== true));
    if (mayHide) relations.push(parent, ...above);
  }
  return [...new Set(relations)];
}

/** To tell whether a subscriber could read a row before it changed, all that decided it must be known as it was. */
export function markLogged(catalog: Catalog): void {
  for (const model of exposedModels(catalog).filter(({ definition }) => definition.live)) {
    if (model.isView || !hasOpenKey(model)) {
      throw modelError(
        model.name,
        `${model.name} cannot be live: that takes a table whose key is listed. List its id, or take \`live\` out.`,
      );
    }
    const deciding = decidingRelations(model);
    model.isLogged = true;
    for (const { target } of deciding) target.isLogged = !target.isView;
    for (const relation of [...model.relations.values(), ...deciding].filter(({ linkTable }) => linkTable)) {
      relation.hasLoggedLinks = relation.inverse.hasLoggedLinks = true;
    }
  }
}

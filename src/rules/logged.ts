import { modelError } from '../base/operator-error';
import { hasOpenKey } from '../datamodel/keys';
import { listingOf } from '../datamodel/listing';
import { exposedModels, type Catalog, type Model, type Relation } from '../datamodel/model';
import { relationsIn, type Filter } from '../query/filter';
import { probeReadRule } from './probe';

/** The relations whose rows decide who reads the model's. */
function decidingRelations(model: Model): Relation[] {
  const relations = [...probeReadRule(model).relations];
  for (const parent of model.relations.values()) {
    if (!parent.hidesItsRow) continue;
    const above = decidingRelations(parent.target);
    if (above.length > 0 || !probeReadRule(parent.target).isOpen) relations.push(parent, ...above);
  }
  return [...new Set(relations)];
}

/** The models that a subscriber's filter is likely to go through: the next ones, and parents at any height. */
function modelsAround(model: Model): Model[] {
  const ancestors = new Set([model]);
  for (const each of ancestors) {
    for (const { target, foreignKey } of listingOf(each).relations) if (foreignKey) ancestors.add(target);
  }
  const around = [...ancestors, ...listingOf(model).relations.map(({ target }) => target)];
  // A filter sees readable rows only, so it depends on what their rules go through as well.
  return [...around, ...around.flatMap(decidingRelations).map(({ target }) => target)];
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
    // A comment that goes with its post matched a filter on that post, which only the deleted post can show.
    for (const each of modelsAround(model)) each.hasLoggedDeletes = !each.isView;
  }
}

/** The build tries a rule on made-up viewers, and may miss a branch. Judging old rows by today's rights would leak them. */
export function requireLogged(model: Model, readable: Filter): void {
  for (const { name, target, linkTable, hasLoggedLinks } of relationsIn(readable)) {
    if (target.isView || (target.isLogged && (!linkTable || hasLoggedLinks))) continue;
    throw new Error(
      `For this viewer, who reads a ${model.name} depends on the relation "${name}", whose changes are not logged. ` +
        `Give ${target.name} \`live: true\` too.`,
    );
  }
}

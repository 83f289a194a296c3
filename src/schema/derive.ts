import type { core } from 'nexus';
import { exposedModels, type Catalog, type Model } from '../datamodel/model';
import { listingOf } from '../datamodel/listing';
import { rootMutations } from './mutations/fields';
import { DerivedTypes, extending, type OutputFields } from './nexus';
import { trellisPlugin } from './plugin';
import { relationFields, rootQueries } from './queries/fields';
import { isNode, nodeInterface, nodeQuery } from './queries/node';
import { SCALARS } from './scalars';

/** Everything in the schema that follows from the datamodel and the model files. */
export function deriveCrud(catalog: Catalog): { types: unknown[]; plugin: core.NexusPlugin; notes: string[] } {
  const derived = new DerivedTypes();
  const models = exposedModels(catalog);
  const types = models.flatMap((model) => [
    model.definition.type,
    extending(model.name, siblingFields(derived, model), isNode(model) ? ['Node'] : []),
    extending('Query', rootQueries(derived, model)),
    extending('Mutation', rootMutations(derived, model)),
  ]);
  const shared = [SCALARS.DateTime, SCALARS.Json, nodeInterface, extending('Query', nodeQuery(models.filter(isNode)))];
  return { types: [...types, ...shared], plugin: trellisPlugin(catalog, derived), notes: [] };
}

/** The count and the connection beside each list relation. The relation's own field is in the model file. */
function siblingFields(derived: DerivedTypes, model: Model): OutputFields {
  const siblings = listingOf(model).relations.flatMap((relation) =>
    Object.entries(relationFields(derived, relation)).filter(([name]) => name !== relation.name),
  );
  return Object.fromEntries(siblings);
}

import { defaultFieldResolver, isObjectType, type GraphQLField, type GraphQLSchema } from 'graphql';
import { core, mutationType, objectType, queryType } from 'nexus';
import { checkRules } from '../rules/check-rules';
import type { Fields } from '../base/objects';
import { deriveCrud } from '../schema/derive';
import { buildCatalog } from '../datamodel/catalog';
import type { ModelDefinition } from '../datamodel/definition';
import type { Catalog } from '../datamodel/model';
import * as features from '../app/features';
import * as models from '../app/models';
import { annotationsOf } from '../planner/annotations';
import { readArguments } from '../planner/arguments';
import type { DataContext } from '../planner/data-context';
import { checkSchema } from '../schema/check-schema';

/** What a schema is made of. */
export interface Parts {
  definitions: ModelDefinition[];
  /** Nexus types and fields, nested in arrays and objects as deep as is convenient. */
  types: unknown;
}

export const PARTS: Parts = {
  definitions: Object.values(models).map(({ model }) => model),
  types: [Object.values(models).map((file) => ({ ...file, model: undefined })), features],
};

const ROOT_TYPES = [
  queryType({ description: 'Reads. Each returns only what the viewer may read.', definition: () => undefined }),
  mutationType({ description: 'Writes. Each field is one transaction.', definition: () => undefined }),
  objectType({ name: 'Subscription', description: 'Live events, over graphql-ws.', definition: () => undefined }),
];

export function buildSchema(): GraphQLSchema {
  return assemble().schema;
}

export function assemble({ definitions, types }: Parts = PARTS): { schema: core.NexusGraphQLSchema; catalog: Catalog } {
  const catalog = buildCatalog(definitions);
  checkRules(catalog);
  const crud = deriveCrud(catalog);
  const schema = core.makeSchema({
    types: [ROOT_TYPES, crud.types, nexusDefinitionsIn(types)],
    plugins: [crud.plugin],
    outputs: false,
    features: { abstractTypeRuntimeChecks: false },
  });
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (!type.name.startsWith('__')) Object.values(type.getFields()).forEach(prepareField);
  }
  checkSchema(schema);
  return { schema, catalog };
}

/** A model file also exports rules and validators, which Nexus would search in vain. */
function nexusDefinitionsIn(value: unknown): unknown[] {
  if (core.isNexusStruct(value)) return [value];
  const isContainer = Array.isArray(value) || (typeof value === 'object' && value !== null && !('_zod' in value));
  return isContainer ? Object.values(value).flatMap(nexusDefinitionsIn) : [];
}

/** Every resolver gets its arguments with their meaning applied. The planner does that for relation fields. */
function prepareField(field: GraphQLField<unknown, DataContext>): void {
  if (field.resolve === defaultFieldResolver) field.resolve = undefined;
  if (field.args.length === 0 || annotationsOf(field).link) return;
  for (const step of ['resolve', 'subscribe'] as const) {
    const inner = field[step];
    if (!inner) continue;
    field[step] = (parent, args: Fields, ctx, info) =>
      inner(parent, readArguments(field, args, ctx.access.budget.limits, info.fieldNodes[0]), ctx, info);
  }
}

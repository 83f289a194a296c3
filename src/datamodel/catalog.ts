import generated from '../../generated/datamodel.json';
import { uncapitalize } from '../base/objects';
import type { ModelDefinition } from './definition';
import type { DatamodelDescription, FieldDescription, ModelDescription } from './description';
import {
  COLUMN_TYPES,
  columnNamed,
  modelNamed,
  relationNamed,
  type Catalog,
  type Column,
  type ColumnType,
  type Model,
  type Relation,
} from './model';

/** Joins the Prisma datamodel with the model files. Whatever Trellis cannot serve stops the build here. */
export function buildCatalog(definitions: ModelDefinition[], datamodel: DatamodelDescription = generated): Catalog {
  const catalog = new Map<string, Model>();
  for (const description of datamodel.models) {
    const definition = definitions.find(({ name }) => name === description.name);
    if (!definition) {
      throw new Error(
        `${description.name} has no access rules. Add its model file to src/app/models/index.ts, ` +
          'or mark it "/// @internal" in schema.prisma.',
      );
    }
    catalog.set(description.name, buildModel(description, definition, datamodel));
  }
  addRelations(catalog, datamodel);
  return catalog;
}

function unsupported(subject: string, advice: string): Error {
  return new Error(`${subject} is not supported. ${advice}`);
}

function buildModel(
  description: ModelDescription,
  definition: ModelDefinition,
  datamodel: DatamodelDescription,
): Model {
  const { name, fields, compoundKeys } = description;
  for (const action of ['read', 'create', 'update', 'delete'] as const) {
    if (typeof definition.rules?.[action] !== 'function') throw new Error(`${name} has no ${action} rule.`);
  }
  const parts = { name, delegate: uncapitalize(name), definition, columns: new Map(), relations: new Map() };
  const model = { ...parts, uniqueKeys: [] } as Omit<Model, 'id'> as Model;

  for (const field of fields.filter(({ kind }) => kind !== 'object')) {
    const column: Column = {
      ...field,
      model,
      type: columnType(name, field),
      enum: datamodel.enums.find((candidate) => candidate.name === field.type),
    };
    model.columns.set(field.name, column);
    if (field.isId || field.isUnique) model.uniqueKeys.push({ name: field.name, columns: [column] });
  }
  for (const key of compoundKeys) {
    model.uniqueKeys.push({ name: key.name, columns: key.fields.map((field) => columnNamed(model, field)) });
  }

  const id = fields.find((field) => field.isId);
  if (!id || !['String', 'Int', 'BigInt'].includes(id.type)) {
    throw unsupported(`The id of ${name}`, 'Give it one String, Int or BigInt @id; a compound key can be @@unique.');
  }
  model.id = columnNamed(model, id.name);
  if (definition.version) model.version = columnNamed(model, definition.version);
  return model;
}

function columnType(modelName: string, field: FieldDescription): ColumnType {
  if (field.kind === 'enum') return 'Enum';
  if (field.nativeType?.[0] === 'Uuid') return 'Uuid';
  const type = COLUMN_TYPES.find((candidate) => candidate === field.type);
  if (type && !(type === 'Json' && field.isList)) return type;
  throw unsupported(
    `The type ${field.type}${field.isList ? '[]' : ''} of ${modelName}.${field.name}`,
    'Use another type, or keep the column in an @internal model.',
  );
}

function addRelations(catalog: Catalog, datamodel: DatamodelDescription): void {
  const firstSides = new Map<string, Relation>();
  for (const description of datamodel.models) {
    const model = modelNamed(catalog, description.name);
    for (const field of description.fields.filter(({ kind }) => kind === 'object')) {
      const relation = buildRelation(model, modelNamed(catalog, field.type), field);
      model.relations.set(field.name, relation);
      const pairName = [field.relationName, ...[model.name, field.type].sort()].join(' ');
      const other = firstSides.get(pairName);
      if (other) pair(relation, other, field.relationName ?? '');
      else firstSides.set(pairName, relation);
    }
    if (model.definition.owner) model.owner = relationNamed(model, model.definition.owner);
  }
}

function buildRelation(model: Model, target: Model, field: FieldDescription): Relation {
  const [from, ...moreColumns] = field.from ?? [];
  const foreignKey = from === undefined ? undefined : columnNamed(model, from);
  if (foreignKey && (moreColumns.length > 0 || field.to?.[0] !== target.id.name || foreignKey.relation)) {
    throw unsupported(
      `The foreign key of ${model.name}.${field.name}`,
      `A relation needs one column of its own that refers to ${target.name}.${target.id.name}.`,
    );
  }
  const relation = { ...field, model, target, foreignKey } as Omit<Relation, 'inverse'> as Relation;
  if (foreignKey) foreignKey.relation = relation;
  return relation;
}

function pair(one: Relation, other: Relation, relationName: string): void {
  one.inverse = other;
  other.inverse = one;
  if (!one.isList || !other.isList) return;
  // Prisma gives column A to the model whose name sorts first; within one model, to the field whose name does.
  const isFirst = one.model === other.model ? one.name < other.name : one.model.name < other.model.name;
  one.linkTable = { name: `_${relationName}`, ownColumn: isFirst ? 'A' : 'B' };
  other.linkTable = { name: `_${relationName}`, ownColumn: isFirst ? 'B' : 'A' };
}

import { uncapitalize } from '../base/objects';
import { modelError } from '../base/operator-error';
import { checkDefinition } from './check-definition';
import type { ModelDefinition } from './definition';
import { modelTypeName } from './names';
import type { DatamodelDescription, FieldDescription, ModelDescription } from './description';
import {
  COLUMN_TYPES,
  columnNamed,
  modelNamed,
  type Catalog,
  type Column,
  type ColumnType,
  type Model,
  type Relation,
} from './model';

/** Joins the Prisma datamodel with the model files. Whatever Trellis cannot serve stops the build here. */
export function buildCatalog(definitions: ModelDefinition[], datamodel: DatamodelDescription): Catalog {
  for (const definition of definitions) {
    const { name } = definition;
    const description = datamodel.models.find((model) => model.name === name);
    if (!description)
      throw modelError(name, `The Prisma schema has no model ${name}. Mend the name, or add the model.`);
    if (definitions.some((other) => other.name === name && other !== definition)) {
      throw modelError(name, `${name} has two model files. Keep one defineModel for it.`);
    }
    checkDefinition(definition, description);
  }
  const catalog = new Map<string, Model>();
  for (const description of datamodel.models) {
    const definition = definitions.find(({ name }) => name === description.name);
    catalog.set(description.name, buildModel(description, definition, datamodel));
  }
  addRelations(catalog, datamodel);
  return catalog;
}

function closedDefinition(name: string): ModelDefinition {
  const nobody = (): boolean => false;
  return {
    name,
    rules: { read: nobody, create: nobody, update: nobody, delete: nobody },
  } as unknown as ModelDefinition;
}

function addFromViewer(model: Model): void {
  const { owner, fromViewer = {} } = model.definition;
  if (owner) {
    model.owner = model.relations.get(owner);
    model.fromViewer.set(model.owner?.foreignKey ?? columnNamed(model, owner), (viewer) => viewer.id);
  }
  for (const [name, fill] of Object.entries(fromViewer)) model.fromViewer.set(columnNamed(model, name), fill);
}

function unsupported(subject: string, advice: string): Error {
  return new Error(`${subject} is not supported. ${advice}`);
}

function buildModel(
  description: ModelDescription,
  given: ModelDefinition | undefined,
  datamodel: DatamodelDescription,
): Model {
  const { name, fields, compoundKeys } = description;
  const definition = given ?? closedDefinition(name);
  const names = { name, delegate: uncapitalize(name), typeName: modelTypeName(name), table: description.table };
  const parts = {
    ...names,
    definition,
    isExposed: given !== undefined,
    columns: new Map(),
    relations: new Map(),
    fromViewer: new Map(),
  };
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
    addFromViewer(model);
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

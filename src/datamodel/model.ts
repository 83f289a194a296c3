import type { AnyViewer, ModelDefinition } from './definition';
import type { EnumDescription, FieldDescription } from './description';

/** A record as Prisma returns it, for code that knows models by their metadata only. */
export type Row = Record<string, unknown>;

export const COLUMN_TYPES = ['String', 'Int', 'Float', 'BigInt', 'Decimal', 'Boolean', 'DateTime', 'Json'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number] | 'Uuid' | 'Enum';

type Shared = Pick<FieldDescription, 'name' | 'dbName' | 'documentation' | 'isList' | 'isRequired'>;

export interface Column extends Shared {
  readonly model: Model;
  readonly type: ColumnType;
  readonly enum?: EnumDescription;
  readonly hasDefault: boolean;
  readonly isUpdatedAt: boolean;
  /** The relation whose foreign key this is. */
  relation?: Relation;
}

export interface Relation extends Shared {
  readonly model: Model;
  readonly target: Model;
  /** The same relation, seen from the target. */
  inverse: Relation;
  /** Set on the side that holds the foreign key. */
  readonly foreignKey?: Column;
  /** Set on a many-to-many relation: Prisma's table of links, and which of its columns holds this side's id. */
  linkTable?: { name: string; ownColumn: 'A' | 'B' };
}

export interface UniqueKey {
  /** Its name in a `where`. */
  readonly name: string;
  readonly columns: Column[];
}

export interface Model {
  readonly name: string;
  /** Its property on a Prisma client. */
  readonly delegate: string;
  /** The name of its GraphQL type. */
  readonly typeName: string;
  readonly table: string;
  /** Whether it has a model file. If not, only rules and `ctx.sudo()` see it. */
  readonly isExposed: boolean;
  readonly definition: ModelDefinition;
  readonly columns: Map<string, Column>;
  readonly relations: Map<string, Relation>;
  readonly uniqueKeys: UniqueKey[];
  id: Column;
  version?: Column;
  owner?: Relation;
  /** The columns that are filled from the viewer when a new row leaves them out. */
  readonly fromViewer: Map<Column, (viewer: AnyViewer) => unknown>;
}

/** Every model, by name. */
export type Catalog = ReadonlyMap<string, Model>;

export function exposedModels(catalog: Catalog): Model[] {
  return [...catalog.values()].filter(({ isExposed }) => isExposed);
}

/** The exposed model that a GraphQL type stands for, if any. */
export function modelOfType(catalog: Catalog, typeName: string): Model | undefined {
  const model = catalog.get(typeName) ?? catalog.get(typeName.replace(/Record$/, ''));
  return model?.isExposed && model.typeName === typeName ? model : undefined;
}

export function modelNamed(catalog: Catalog, name: string): Model {
  const model = catalog.get(name);
  if (!model) throw new Error(`There is no model named ${name}.`);
  return model;
}

export function columnNamed(model: Model, name: string): Column {
  const column = model.columns.get(name);
  if (!column) throw new Error(`${model.name} has no column named ${name}.`);
  return column;
}

export function relationNamed(model: Model, name: string): Relation {
  const relation = model.relations.get(name);
  if (!relation) throw new Error(`${model.name} has no relation named ${name}.`);
  return relation;
}

export function idOf(model: Model, row: Row): unknown {
  return row[model.id.name];
}

/** The value of a relation, as a list. */
export function asRows(related: unknown): Row[] {
  return Array.isArray(related) ? (related as Row[]) : related ? [related as Row] : [];
}

export function isNumeric({ type, isList }: Column): boolean {
  return !isList && (type === 'Int' || type === 'Float' || type === 'BigInt' || type === 'Decimal');
}

/** Whether rows can be ordered, grouped and told apart by the column. */
export function isSortable({ type, isList }: Column): boolean {
  return !isList && type !== 'Json';
}

/** Whether the related rows can exist without this one, which `disconnect` and `set` need. */
export function isDetachable(relation: Relation): boolean {
  const foreignKey = relation.foreignKey ?? relation.inverse.foreignKey;
  return !foreignKey?.isRequired;
}

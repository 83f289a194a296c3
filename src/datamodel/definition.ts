import type { core } from 'nexus';
import type { ZodType } from 'zod';
import type { Prisma, Role } from '../../generated/prisma/client';

/** Whoever is signed in. */
export interface Viewer {
  readonly id: string;
  readonly role: Role;
}

export type ModelName = Prisma.ModelName;
type TypesOf<M extends ModelName> = Prisma.TypeMap['model'][M];
type ColumnsOf<M extends ModelName> = TypesOf<M>['payload']['scalars'];
type ColumnName<M extends ModelName> = keyof ColumnsOf<M> & string;
type RelationName<M extends ModelName> = keyof TypesOf<M>['payload']['objects'] & string;

export type Where<M extends ModelName> = NonNullable<TypesOf<M>['operations']['findMany']['args']['where']>;

/** The rows that a rule allows: those that match a `where`, all (`true`) or none (`false`). */
export type Allowed<M extends ModelName> = Where<M> | boolean;

export interface FieldRules<Rows> {
  /** The rows whose value the viewer sees; the others read as null. It may compare the row's own columns only. */
  read?: (viewer: Viewer | null) => Rows;
  /** What a row must satisfy after the field is written. */
  write?: (viewer: Viewer) => Rows;
}

/** Rules are not asked about admins, who may do everything. Writes are not open to anonymous callers. */
export interface Rules<Rows, Field extends string> {
  read: (viewer: Viewer | null) => Rows;
  /** What a new row must satisfy. */
  create: (viewer: Viewer) => Rows;
  /** What a row must satisfy before and after an update. It must be readable too. */
  update: (viewer: Viewer) => Rows;
  delete: (viewer: Viewer) => Rows;
  fields?: Partial<Record<Field, FieldRules<Rows>>>;
}

/** A zod schema for a column's value, or a function that picks one for the viewer. */
export type Validator = ZodType | ((viewer: Viewer | null) => ZodType);

/** Validation that spans fields: a condition that every written row must satisfy. */
export interface Constraint<Rows, Field extends string> {
  where: Rows;
  /** The field that the error points to. */
  field: Field;
  message: string;
}

interface Definition<Rows, Column extends string, Relation extends string, Values> {
  /** The GraphQL type. A column or relation is in no output, filter, order or write input until it is listed here. */
  type: core.NexusObjectTypeDef<string>;
  rules: Rules<Rows, Column | Relation>;
  validation?: Partial<Record<Column, Validator>>;
  constraints?: Constraint<Rows, Column | Relation>[];
  /** The relation to User that is filled from the viewer when a new row leaves it out. */
  owner?: Relation;
  /** Many-to-many relations whose links need the right to update this model only, rather than both ends. */
  ownsLinks?: Relation[];
  /** An integer column that every update raises. It brings the `expectedVersion` argument. */
  version?: Column;
  /** Listed fields that are in no write input. */
  readOnly?: (Column | Relation)[];
  /** Events by name. Each is sent when a row comes to have these values, by being created or updated. */
  events?: Record<string, Values>;
}

export type ModelDefinition = Definition<unknown, string, string, Record<string, unknown>> & { name: string };

/** Declares a model's GraphQL type, access rules and validation, checked against its Prisma types. */
export function defineModel<M extends ModelName>(
  name: M,
  definition: NoInfer<Omit<Definition<Allowed<M>, ColumnName<M>, RelationName<M>, Partial<ColumnsOf<M>>>, 'type'>> & {
    type: { name: string };
  },
): ModelDefinition {
  return { ...definition, name } as unknown as ModelDefinition;
}

/** Common rules. */
export const anyone = (): boolean => true;
export const signedIn = (viewer: Viewer | null): boolean => viewer !== null;
export const adminsOnly = (): boolean => false;

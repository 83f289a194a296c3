/** The shape of generated/datamodel.json, which prisma/generator writes from schema.prisma. */
export interface DatamodelDescription {
  models: ModelDescription[];
  enums: EnumDescription[];
}

export interface EnumDescription {
  name: string;
  values: string[];
  documentation?: string;
  valueDocumentation: (string | null)[];
}

export interface ModelDescription {
  name: string;
  fields: FieldDescription[];
  compoundKeys: { name: string; fields: string[] }[];
}

export interface FieldDescription {
  name: string;
  kind: string;
  type: string;
  /** The `@db.` attribute: its name, then its arguments. */
  nativeType?: string[];
  documentation?: string;
  isList: boolean;
  isRequired: boolean;
  isId: boolean;
  isUnique: boolean;
  isUpdatedAt: boolean;
  hasDefault: boolean;
  relationName?: string;
  /** On the side of a relation that holds the foreign key: its columns, and the ones they refer to. */
  from?: string[];
  to?: string[];
}

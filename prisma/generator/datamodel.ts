import type { DMMF } from '@prisma/generator-helper';
import type { DatamodelDescription, FieldDescription } from '../../src/datamodel/description';

/** Drops the models marked `@internal`, and the relations that lead to them. */
export function withoutInternalModels(datamodel: DMMF.Datamodel): DMMF.Datamodel {
  const internal = new Set(
    datamodel.models.filter((model) => model.documentation?.startsWith('@internal')).map((model) => model.name),
  );
  const models = datamodel.models
    .filter((model) => !internal.has(model.name))
    .map((model) => ({ ...model, fields: model.fields.filter((field) => !internal.has(field.type)) }));
  return { ...datamodel, models };
}

export function describeDatamodel({ models, enums }: DMMF.Datamodel): DatamodelDescription {
  return {
    enums: enums.map(({ name, values, documentation }) => ({
      name,
      values: values.map((value) => value.name),
      documentation,
      valueDocumentation: values.map((value) => (value as { documentation?: string }).documentation ?? null),
    })),
    models: models.map((model) => ({
      name: model.name,
      fields: model.fields.map(describeField),
      compoundKeys: model.uniqueIndexes.map(({ name, fields }) => ({
        name: (name as string | null) ?? fields.join('_'),
        fields: [...fields],
      })),
    })),
  };
}

function describeField(field: DMMF.Field): FieldDescription {
  return {
    name: field.name,
    kind: field.kind,
    type: field.type,
    nativeType: field.nativeType ? [field.nativeType[0], ...field.nativeType[1]] : undefined,
    documentation: field.documentation?.replaceAll('\n', ' '),
    isList: field.isList,
    isRequired: field.isRequired,
    isId: field.isId,
    isUnique: field.isUnique,
    isUpdatedAt: field.isUpdatedAt ?? false,
    hasDefault: field.hasDefaultValue,
    relationName: field.relationName,
    from: field.relationFromFields && [...field.relationFromFields],
    to: field.relationToFields && [...field.relationToFields],
  };
}

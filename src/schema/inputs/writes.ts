import { nestedOperations, type NestedOperation, type WriteMode } from '../../writes/operations';
import { capitalize } from '../../base/objects';
import { isNumeric, type Column, type Model, type Relation } from '../../datamodel/model';
import { describeField, describeWithLimits } from '../describe';
import { isNeeded, writableFields, type Listing } from '../../datamodel/listing';
import { byName, listOf, required, type DerivedTypes, type InputField, type InputFields, type TypeRef } from '../nexus';
import { valueType } from './column-types';
import { whereInput, whereUniqueInput } from './filters';

const BULK_FILTER = { isBulkFilter: true };

const OPERATIONS: Record<NestedOperation, string> = {
  set: 'Makes these the related records, among those that you can read. The others are disconnected.',
  disconnect: 'Ends the relation. The record stays.',
  delete: 'Deletes the related record.',
  deleteMany: 'Deletes the related records that match, among those that you may delete. `{}` matches all.',
  update: 'Updates the related record.',
  updateMany: 'Updates the related records that match, among those that you may update.',
  upsert: 'Updates the related record, or creates it if there is none.',
  create: 'Creates a related record. Several are created in the order given.',
  connectOrCreate: 'Connects the record, or creates it if there is none.',
  connect: 'Connects an existing record.',
};

function fieldsFor(model: Model, mode: WriteMode, parent?: Relation): Listing {
  const { columns, relations } = writableFields(model, mode === 'create');
  return { columns, relations: mode === 'bulk' ? [] : relations.filter((relation) => relation !== parent) };
}

/** Whether the listed fields are enough for such a write. If not, the schema does not offer it. */
export function isOffered(model: Model, mode: WriteMode, parent?: Relation): boolean {
  const { columns, relations } = fieldsFor(model, mode, parent);
  const offered = new Set([...columns, ...relations, parent]);
  const all = [...model.columns.values()].map((column) => column.relation ?? column);
  return (
    columns.length + relations.length > 0 && (mode !== 'create' || all.filter(isNeeded).every((f) => offered.has(f)))
  );
}

function without(parent?: Relation): string {
  return parent ? `Without${capitalize(parent.name)}` : '';
}

/** The data of one row. `parent` is the relation back to the row that it is nested in. */
export function dataInput(types: DerivedTypes, model: Model, mode: WriteMode, parent?: Relation): TypeRef {
  const isCreate = mode === 'create';
  const stem = mode === 'bulk' ? 'UpdateManyMutation' : `${capitalize(mode)}${without(parent)}`;
  const description = isCreate
    ? `A new ${model.name}.`
    : `Changes to a ${model.name}. A field that is absent is left alone; \`null\` clears it.`;
  return types.input(`${model.name}${stem}Input`, description, 'plain', () => {
    const { columns, relations } = fieldsFor(model, mode, parent);
    const typeOf = (field: Column | Relation, type: TypeRef): TypeRef =>
      isCreate && isNeeded(field) ? required(type) : type;
    return {
      ...byName(columns, (column) => ({
        type: typeOf(column, !isCreate && isNumeric(column) ? numberUpdate(types, column) : valueType(types, column)),
        description: describeWithLimits(column),
        annotations: { keepsNull: true },
      })),
      ...byName(relations, (relation) => ({
        type: typeOf(relation, nestedInput(types, relation, mode)),
        description:
          describeField(relation) +
          (isCreate && relation === model.owner ? ' You, unless an admin names another.' : ''),
      })),
    };
  });
}

function numberUpdate(types: DerivedTypes, column: Column): TypeRef {
  const type = valueType(types, column);
  return types.input(
    `${column.type}FieldUpdateOperationsInput`,
    'A change to a number. Give one field.',
    'plain',
    () => ({
      set: { type, description: 'Replaces the number.', annotations: { keepsNull: true } },
      increment: { type, description: 'Adds to the stored number, atomically.' },
      decrement: { type, description: 'Subtracts from the stored number, atomically.' },
    }),
  );
}

function nestedInput(types: DerivedTypes, relation: Relation, mode: WriteMode): TypeRef {
  const { model, target, inverse, isList, isRequired } = relation;
  const amount = isList ? 'Many' : mode === 'update' && isRequired ? 'OneRequired' : 'One';
  const stem =
    mode === 'create' ? `CreateNested${amount}${without(inverse)}` : `Update${amount}${without(inverse)}Nested`;
  const order = mode === 'create' ? '' : ' Removals run first, then updates, then additions.';
  return types.input(`${target.name}${stem}Input`, `Writes to ${model.name}.${relation.name}.${order}`, 'plain', () => {
    const fields: InputFields = {};
    for (const operation of nestedOperations(relation, mode)) {
      const type = operationType(types, relation, operation);
      const annotations = operation === 'deleteMany' ? BULK_FILTER : {};
      if (type)
        fields[operation] = { type: isList ? listOf(type) : type, description: OPERATIONS[operation], annotations };
    }
    return fields;
  });
}

function operationType(types: DerivedTypes, relation: Relation, operation: NestedOperation): TypeRef | undefined {
  const { target, inverse, isList } = relation;
  const data = (mode: WriteMode): TypeRef | undefined =>
    isOffered(target, mode, inverse) ? dataInput(types, target, mode, inverse) : undefined;
  const part = (type: TypeRef | undefined, description: string): InputField | undefined =>
    type === undefined ? undefined : { type: required(type), description };
  const group = (stem: string, parts: Record<string, InputField | undefined>): TypeRef | undefined =>
    Object.values(parts).includes(undefined)
      ? undefined
      : types.input(
          `${target.name}${stem}${without(inverse)}Input`,
          OPERATIONS[operation],
          'plain',
          () => parts as InputFields,
        );

  const where = part(whereUniqueInput(types, target), 'The record.');
  const create = part(data('create'), 'What to create if there is no such record.');
  const update = part(data('update'), 'The changes.');
  switch (operation) {
    case 'set':
    case 'connect':
      return whereUniqueInput(types, target);
    case 'disconnect':
    case 'delete':
      return isList ? whereUniqueInput(types, target) : 'Boolean';
    case 'deleteMany':
      return whereInput(types, target);
    case 'create':
      return data('create');
    case 'connectOrCreate':
      return group('CreateOrConnect', { where, create });
    case 'update':
      return isList ? group('UpdateWithWhereUnique', { where, data: update }) : data('update');
    case 'upsert':
      return isList ? group('UpsertWithWhereUnique', { where, create, update }) : group('Upsert', { create, update });
    case 'updateMany':
      return group('UpdateManyWithWhere', {
        where: bulkWhere(types, target),
        data: part(data('bulk'), 'The changes.'),
      });
  }
}

export function bulkWhere(types: DerivedTypes, model: Model): InputField {
  const description = 'The records to change. A condition that is `null`, or lacks its variable, is refused.';
  return { type: required(whereInput(types, model)), description, annotations: BULK_FILTER };
}

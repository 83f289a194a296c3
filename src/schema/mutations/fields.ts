import type { Transaction } from '../../writes/access';
import type { WriteArgs, Writer } from '../../writes/writer';
import { idOf, type Model, type Row } from '../../datamodel/model';
import { whereUniqueInput } from '../inputs/filters';
import { bulkWhere, dataInput, isOffered } from '../inputs/writes';
import {
  listOf,
  required,
  sparseListOf,
  type DerivedTypes,
  type InputField,
  type InputFields,
  type OutputFields,
  type Resolver,
} from '../nexus';
import { createEach } from './create-each';

/** Runs a write in the mutation's transaction. */
function writing(write: (writer: Writer, args: WriteArgs) => Promise<unknown>): Resolver {
  return (_, args, ctx) => ctx.access.write(({ writer }: Transaction) => write(writer, args));
}

export function rootMutations(types: DerivedTypes, model: Model): OutputFields {
  const { name } = model;
  // Later steps of a nested write may have changed the row, so everything but its id is read afresh.
  const reference = (row: Row): Row => ({ [model.id.name]: idOf(model, row) });
  const where: InputField = { type: required(whereUniqueInput(types, model)), description: 'The record.' };
  const create: InputField = { type: required(dataInput(types, model, 'create')), description: `The new ${name}.` };
  const update: InputField = { type: required(dataInput(types, model, 'update')), description: 'The changes.' };
  const version: InputFields = model.version
    ? {
        expectedVersion: { type: 'Int', description: 'Refuse with CONFLICT unless the record still has this version.' },
      }
    : {};
  const batch = types.object('BatchPayload', 'The outcome of a bulk write.', () => ({
    count: { type: required('Int'), description: 'How many records were changed.' },
  }));

  const creates: OutputFields = {
    [`createOne${name}`]: {
      type: name,
      description: `Creates a ${name}, with its nested writes.`,
      args: { data: create },
      resolve: writing(async (writer, args) => (await writer.create(model, args)).map(reference)[0]),
    },
    [`createMany${name}`]: {
      type: sparseListOf(name),
      description: `Creates several ${name} records, in the order given.`,
      args: {
        data: { type: required(listOf(dataInput(types, model, 'create'))), description: 'The new records.' },
        atomic: {
          type: 'Boolean',
          default: true,
          description:
            'If false, the good items are stored; a bad one is null, with an entry in `errors` that has its `index`.',
        },
      },
      resolve: (_, { data, atomic }, ctx) =>
        ctx.access.write(async (transaction) => {
          const results = await (atomic
            ? transaction.writer.create(model, { data })
            : createEach(transaction, model, data as Row[]));
          return results.map((result) => (result instanceof Error ? result : reference(result)));
        }),
    },
  };
  const updates: OutputFields = {
    [`updateOne${name}`]: {
      type: name,
      description: `Updates a ${name}, with its nested writes.`,
      args: { where, data: update, ...version },
      resolve: writing(async (writer, args) => reference(await writer.update(model, args))),
    },
  };
  const upserts: OutputFields = {
    [`upsertOne${name}`]: {
      type: name,
      description: `Updates a ${name}, or creates one if there is none that you can read.`,
      args: { where, create, update },
      resolve: writing(async (writer, args) => reference(await writer.upsert(model, args))),
    },
  };
  const bulkUpdates: OutputFields = {
    [`updateMany${name}`]: {
      type: batch,
      description: `Updates the matching ${name} records, among those that you may update.`,
      args: { where: bulkWhere(types, model), data: { ...update, type: required(dataInput(types, model, 'bulk')) } },
      resolve: writing(async (writer, args) => ({ count: await writer.updateMany(model, args) })),
    },
  };
  const deletes: OutputFields = {
    [`deleteOne${name}`]: {
      type: name,
      description: `Deletes a ${name}, and returns it with its relations as they were.`,
      args: { where, ...version },
      annotations: { returnsDeleted: true },
      resolve: (_, args, ctx, info) => {
        const planned = ctx.planner.rowsOf(model, info, { isWhole: args.idempotencyKey !== undefined });
        return ctx.access.write(({ writer }) => writer.delete(model, args, ({ filter }) => planned.find(filter)));
      },
    },
    [`deleteMany${name}`]: {
      type: batch,
      description: `Deletes the matching ${name} records, among those that you may delete.`,
      args: { where: bulkWhere(types, model) },
      resolve: writing(async (writer, args) => ({ count: await writer.deleteMany(model, args) })),
    },
  };

  const [canCreate, canUpdate] = [isOffered(model, 'create'), isOffered(model, 'update')];
  return {
    ...(canCreate && creates),
    ...(canUpdate && updates),
    ...(canCreate && canUpdate && upserts),
    ...(isOffered(model, 'bulk') && bulkUpdates),
    ...deletes,
  };
}

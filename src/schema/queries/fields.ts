import { parseTarget } from '../../query/target';
import { Input } from '../../query/input';
import { notFound } from '../../writes/refusals';
import type { Model, Relation } from '../../datamodel/model';
import type { LinkKind } from '../../planner/annotations';
import { pluralOf } from '../describe';
import { whereUniqueInput } from '../inputs/filters';
import { connectionArgs, listArgs, whereArgs } from '../inputs/paging';
import { listOf, required, type DerivedTypes, type OutputField, type OutputFields, type Resolver } from '../nexus';
import { aggregateFields } from './aggregates';
import { connectionType } from './connections';

/** The three ways to ask for many rows. They are the same at the root and on a list relation. */
function manyFields(types: DerivedTypes, model: Model, name: string, what: string): [string, LinkKind, OutputField][] {
  return [
    [
      name,
      'list',
      { type: required(listOf(model.name)), description: `A page of ${what}.`, args: listArgs(types, model) },
    ],
    [
      `${name}Count`,
      'count',
      { type: required('Int'), description: `The number of ${what}.`, args: whereArgs(types, model) },
    ],
    [
      `${name}Connection`,
      'connection',
      {
        type: required(connectionType(types, model)),
        description: `A page of ${what}, with cursors.`,
        args: connectionArgs(types, model),
      },
    ],
  ];
}

export function rootQueries(types: DerivedTypes, model: Model): OutputFields {
  const fields: OutputFields = {
    [model.delegate]: {
      type: model.name,
      description: `One ${model.name}, or null if there is none that you can read.`,
      args: { where: { type: required(whereUniqueInput(types, model)), description: 'The record.' } },
      resolve: (_, { where }, ctx, info) => {
        const { filter } = Input.read(ctx.access.policy, (input) => parseTarget(model, where, ['where'], input));
        return ctx.planner.rowsOf(model, info).find(filter);
      },
    },
  };
  for (const [name, kind, field] of manyFields(
    types,
    model,
    pluralOf(model),
    `the ${model.name} records that you can read`,
  )) {
    fields[name] = { ...field, resolve: (_, args, ctx, info) => ctx.planner.load(model, kind, args, info) };
  }
  return { ...fields, ...aggregateFields(types, model) };
}

/** The fields that stand for a relation: its own, and for a list its count and its connection. */
export function relationFields(types: DerivedTypes, relation: Relation): OutputFields {
  const { name, target, isList, isRequired } = relation;
  const single = { type: isRequired ? required(target.name) : target.name, description: `The ${name}.` };
  const kinds = isList
    ? manyFields(types, target, name, `the ${name} that you can read`)
    : [[name, 'one', single] as const];
  const fields: OutputFields = {};
  for (const [fieldName, kind, field] of kinds) {
    const link = { relation, kind };
    const resolve: Resolver = (parent, args, ctx, info) => ctx.planner.resolve(link, parent, args, info);
    fields[fieldName] = {
      ...field,
      annotations: { link },
      resolve: kind === 'one' && isRequired ? present(target, resolve) : resolve,
    };
  }
  return fields;
}

/** A required record is missing only if it was deleted or hidden between two statements. */
function present(model: Model, resolve: Resolver): Resolver {
  const orFail = (row: unknown): unknown => row ?? notFound(model, []);
  return (parent, args, ctx, info) => {
    const row = resolve(parent, args, ctx, info);
    return row instanceof Promise ? row.then(orFail) : orFail(row);
  };
}

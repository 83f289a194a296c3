import type { GraphQLResolveInfo } from 'graphql';
import { arg, enumType, extendType, inputObjectType, list, nonNull, objectType, type core } from 'nexus';
import type { Fields } from '../base/objects';
import { annotate, type Annotations } from '../planner/annotations';
import type { RequestContext } from '../planner/context';

/**
 * Nexus checks type names against the generated types, which code that derives them cannot know. This module takes
 * plain descriptions of fields, and holds the casts.
 */
export type TypeRef = string | core.AllNexusTypeDefs;

export interface InputField {
  type: TypeRef;
  description: string;
  default?: unknown;
  annotations?: Annotations;
}

export type InputFields = Record<string, InputField>;
export type Resolver = (parent: Fields, args: Fields, ctx: RequestContext, info: GraphQLResolveInfo) => unknown;

export interface OutputField {
  type: TypeRef;
  description: string;
  args?: InputFields;
  resolve?: Resolver;
  /** These two are options of a mutation; plugin.ts describes them. */
  isDataMutation?: boolean;
  anonymous?: boolean;
  annotations?: Annotations;
}

export type OutputFields = Record<string, OutputField>;

export const required = (type: TypeRef): TypeRef => nonNull(type as never);
export const listOf = (type: TypeRef): TypeRef => list(required(type) as never);
export const sparseListOf = (type: TypeRef): TypeRef => list(type as never);

function inputConfig({ annotations = {}, ...field }: InputField): never {
  return { ...field, ...annotate(annotations) } as never;
}

export function toArgs(args: InputFields): core.ArgsRecord {
  return Object.fromEntries(Object.entries(args).map(([name, field]) => [name, arg(inputConfig(field))]));
}

function addFields(t: core.OutputDefinitionBlock<string>, fields: OutputFields): void {
  for (const [name, { annotations = {}, args = {}, ...field }] of Object.entries(fields)) {
    t.field(name, { ...field, args: toArgs(args), ...annotate(annotations) } as never);
  }
}

export function extending(type: string, fields: OutputFields, interfaces: string[] = []): object {
  return extendType({
    type: type as 'Query',
    definition(t) {
      addFields(t as never, fields);
      t.implements(...(interfaces as never[]));
    },
  });
}

/** Makes each derived type once, and only when something refers to it, so that the schema has none to spare. */
export class DerivedTypes {
  private readonly types = new Map<string, TypeRef>();

  input(name: string, description: string, role: Annotations['role'], fields: () => InputFields): TypeRef {
    return this.once(name, () =>
      inputObjectType({
        name,
        description,
        ...annotate({ role }),
        definition(t) {
          for (const [fieldName, field] of Object.entries(fields())) t.field(fieldName, inputConfig(field));
        },
      }),
    );
  }

  object(name: string, description: string, fields: () => OutputFields): TypeRef {
    return this.once(name, () => objectType({ name, description, definition: (t) => addFields(t, fields()) }));
  }

  /** `members` maps each value to its description. */
  enum(name: string, description: string, members: Record<string, string>): TypeRef {
    const described = Object.entries(members).map(([value, text]) => ({ name: value, description: text }));
    return this.once(name, () => enumType({ name, description, members: described }));
  }

  private once(name: string, make: () => TypeRef): TypeRef {
    let type = this.types.get(name);
    if (!type) this.types.set(name, (type = make()));
    return type;
  }
}

/** An object with one entry per item, keyed by the item's name. */
export function byName<Item extends { name: string }, Value>(
  items: Item[],
  make: (item: Item) => Value,
): Record<string, Value> {
  return Object.fromEntries(items.map((item) => [item.name, make(item)]));
}

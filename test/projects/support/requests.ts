import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from 'graphql';
import { canonicalJson, isPlainObject } from '../../../src/base/objects';
import { isText, modelOfType, type Column, type Model, type Relation } from '../../../src/datamodel/model';
import { annotationsOf } from '../../../src/planner/annotations';
import { typeNameOf } from '../../../src/schema/scalars';
import type { Fixture } from './fixture';
import type { Random } from './random';
import { valuesFor } from './values';

// Random requests, drawn from a fixture's GraphQL schema, so that a new field or operator is tried without a change here.

export type Field = GraphQLField<unknown, unknown>;

/** A selected field. Its arguments have the types that Prisma takes. */
export interface Selected {
  alias: string;
  field: Field;
  model: Model;
  args: Record<string, any>;
  fields: Selected[];
}

interface Subject {
  model: Model;
  column?: Column;
  /** The input field that led here, and the relation if it is one. */
  within?: string;
  relation?: Relation;
}

/**
 * Says what to leave out: an input field, an enum value or an output `field` by its name, or one of the forms `#null`,
 * `#empty` (a list) and `#several` (operators in one object, which `within` names).
 */
export type Avoids = (name: string, subject: Subject, field?: Field) => boolean;

const CHANCES: Record<string, number> = {
  where: 0.6,
  orderBy: 0.6,
  take: 0.5,
  first: 0.5,
  cursor: 0.15,
  distinct: 0.15,
  skip: 0.25,
  having: 0.4,
};
const OTHER_VALUES: Record<string, unknown[]> = {
  Int: [0, 1, 2],
  Float: [0, 1.5],
  Boolean: [true, false],
  String: ['a', 'b'],
  Decimal: ['1.5'],
  BigInt: ['1'],
};

export class Requests {
  constructor(
    private readonly fixture: Fixture,
    private readonly random: Random,
    private readonly avoids: Avoids = () => false,
  ) {}

  /** The generated root fields, each with the model that it is about. */
  static roots({ schema, catalog }: Fixture, type: 'Query' | 'Mutation') {
    return Object.values((schema.getType(type) as any).getFields() as Record<string, Field>).flatMap((field) => {
      const input = field.args.find(({ name }) => name === 'where')?.type;
      const model = catalog.get(
        input ? getNamedType(input).name.replace(/Where\w+$/, '') : field.name.replace(/^create(One|Many)/, ''),
      );
      return model ? [{ field, model }] : [];
    });
  }

  select(field: Field, model: Model, depth: number, alias = field.name): Selected {
    const { random } = this;
    const args: Selected['args'] = {};
    for (const { name, type } of field.args) {
      if (isNonNullType(type) || random.chance(CHANCES[name] ?? 0))
        args[name] = name === 'take' ? random.pick([1, 3, -2, 100]) : this.value(type, { model }, 2);
    }
    const type = getNamedType(field.type);
    const all = isObjectType(type)
      ? Object.values(type.getFields()).filter((inner) => !this.avoids(inner.name, { model }, inner))
      : [];
    const links = all.filter((inner) => annotationsOf(inner).link);
    const own = all.filter((inner) => !links.includes(inner));
    const isRow = modelOfType(this.fixture.catalog, type.name) !== undefined;
    const chosen =
      isRow && random.chance(0.7)
        ? random.some(own, 4)
        : own.filter((inner) => isLeafType(getNamedType(inner.type)) || inner.name !== 'nodes');
    const fields = [
      ...chosen.map((inner) => this.select(inner, model, depth)),
      ...(depth > 0 ? random.some(links, 3) : []).map((inner, n) =>
        this.select(inner, annotationsOf(inner).link!.relation.target, depth - 1, `r${n}`),
      ),
    ];
    return { alias, field, model, args, fields };
  }

  value(wrapped: GraphQLInputType, subject: Subject, depth: number): unknown {
    const { random } = this;
    const { column } = subject;
    const type = getNullableType(wrapped);
    if (isListType(type))
      return Array.from({ length: random.pick([1, 1, 1, 2, 2, 2, 3, this.avoids('#empty', subject) ? 1 : 0]) }, () =>
        this.value(type.ofType, subject, depth),
      );
    if (isInputObjectType(type)) return this.object(type, subject, depth);
    if (isEnumType(type)) {
      const fits = (name: string) =>
        (!name.endsWith('_insensitive') || (column && isText(column))) && !this.avoids(name, subject);
      return random.pick(type.getValues().filter(({ name }) => fits(name))).value;
    }
    return random.pick(column && typeNameOf(column) === type.name ? valuesFor(column) : OTHER_VALUES[type.name]);
  }

  private object(type: GraphQLInputObjectType, subject: Subject, depth: number) {
    const { random } = this;
    const { model, column } = subject;
    const nests = ({ name }: GraphQLInputField) =>
      /^(AND|OR|NOT|not)$/.test(name) || (!column && model.relations.has(name));
    const fields = Object.values(type.getFields());
    const required = fields.filter((field) => isNonNullType(field.type));
    const optional = fields.filter(
      (field) => !required.includes(field) && !/^(path|mode)$/.test(field.name) && !this.avoids(field.name, subject),
    );
    const [deep, flat] = [optional.filter(nests), optional.filter((field) => !nests(field))];
    const isSingle =
      /OrderBy|WhereUnique|Operations|One/.test(type.name) || this.avoids('#several', subject) || random.chance(0.6);
    const chosen = random.some(
      depth > 0 && deep.length > 0 && random.chance(column ? 0.15 : 0.5) ? deep : flat,
      isSingle ? 1 : 3,
    );
    const modifiers = fields.filter(
      ({ name }) => column && /^(path|mode)$/.test(name) && !this.avoids(name, subject) && random.chance(0.4),
    );

    return Object.fromEntries(
      [...required, ...chosen, ...modifiers].map((field) => {
        const { name } = field;
        if (/^(equals|is|isNot)$/.test(name) && !this.avoids('#null', subject) && random.chance(0.15))
          return [name, null];
        const relation = column ? undefined : model.relations.get(name);
        const inner = {
          model: relation?.target ?? model,
          column: column ?? model.columns.get(name),
          relation,
          within: name,
        };
        return [name, this.value(field.type, inner, nests(field) ? depth - 1 : depth)];
      }),
    );
  }
}

function literal(value: any, wrapped?: GraphQLInputType): string {
  const type = wrapped && getNullableType(wrapped);
  if (value === null) return 'null';
  if (isEnumType(type)) return type.serialize(value)!;
  if (Array.isArray(value))
    return `[${value.map((item) => literal(item, isListType(type) ? type.ofType : undefined))}]`;
  if (!isPlainObject(value)) return canonicalJson(value);
  const typeOf = (name: string) => (isInputObjectType(type) ? type.getFields()[name].type : undefined);
  return `{${Object.entries(value).map(([name, item]) => `${name}: ${literal(item, typeOf(name))}`)}}`;
}

/** As text, so that a failing request can be pasted. */
export function textOf({ alias, field, args, fields }: Selected): string {
  const given = field.args
    .filter(({ name }) => name in args)
    .map(({ name, type }) => `${name}: ${literal(args[name], type)}`);
  const call = `${alias === field.name ? '' : `${alias}: `}${field.name}${given.length > 0 ? `(${given.join(', ')})` : ''}`;
  return fields.length > 0 ? `${call} { ${fields.map(textOf).join(' ')} }` : call;
}

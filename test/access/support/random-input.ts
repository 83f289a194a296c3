import fc from 'fast-check';
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from 'graphql';
import { DAYS, EMAILS, NAMES, TEXTS } from './twins';
import { id, MODELS, type Model } from './world';

/*
 * Random input values as GraphQL text, so that a counterexample can be pasted. They are drawn from the schema's own
 * types, so a new field or operator is tried without a change here.
 */
export type Text = fc.Arbitrary<string>;

const quoted = (values: string[]) => fc.constantFrom(...values.map((value) => JSON.stringify(value)));
export const idOf = (...models: Model[]) => quoted(models.flatMap((model) => NAMES[model].map(id)));
export const weighted = (choices: [number, Text][]): Text =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const cache = new Map<string, Text>();

/** Builds an arbitrary once, and only when it is first drawn from: the types are many, and refer to each other. */
export function lazily(key: unknown[], build: () => Text): Text {
  return fc.constant(null).chain(() => {
    if (!cache.has(String(key))) cache.set(String(key), build());
    return cache.get(String(key))!;
  });
}

const KEY_TARGETS: Record<string, Model> = { authorId: 'User', ownerId: 'User', postId: 'Post', jobId: 'Job' };

/** `subject` is the model whose ids fit here, or `email`. */
export function valueOf(wrapped: GraphQLInputType, depth: number, subject = ''): Text {
  const type = getNullableType(wrapped);
  return lazily([type, depth, subject], () => {
    if (isListType(type)) {
      const list = (minLength: number, maxLength: number) =>
        fc.array(valueOf(type.ofType, depth, subject), { minLength, maxLength }).map((items) => `[${items.join(' ')}]`);
      return weighted([
        [1, list(0, 0)],
        [14, list(1, 2)],
      ]);
    }
    if (isInputObjectType(type)) return objectOf(type, depth, subject);
    if (isEnumType(type)) {
      return weighted(
        type.getValues().map(({ name }) => [/email|nulls|insensitive$|ADMIN/.test(name) ? 1 : 4, fc.constant(name)]),
      );
    }
    return {
      ID: () => idOf(subject as Model),
      String: () => quoted({ email: EMAILS, 'new email': ['new@example.com'] }[subject] ?? TEXTS),
      Float: () => fc.constantFrom('1', '1.5', '2'),
      Int: () => fc.constantFrom('1', '2', '0'),
      Boolean: () => fc.constantFrom('true', 'false'),
      DateTime: () => quoted(DAYS.map((day) => `${day}Z`)),
      JSON: () => fc.constantFrom('1', '2', '{a: 1}', '["a"]'),
    }[type.name]!();
  });
}

/** Whether the field leads on to another filter, order or row. */
const nests = ({ type }: GraphQLInputField) =>
  /(WhereInput|HavingInput|RelationFilter|OrderByInput|OrderByCountInput)$|Nested/.test(getNamedType(type).name);

function objectOf(type: GraphQLInputObjectType, depth: number, outer: string): Text {
  const model = MODELS.find((name) => type.name.startsWith(name));
  const isWrite = /Create|Update|Link/.test(type.name);
  const isJoint = /RelationFilter|Nested/.test(type.name);

  function entry(field: GraphQLInputField): Text {
    // That an address is taken is a stated exception, so a write never uses one.
    const subject =
      field.name === 'email' ? `${isWrite ? 'new ' : ''}email` : (KEY_TARGETS[field.name] ?? model ?? outer);
    const value = valueOf(field.type, nests(field) && !isJoint ? Math.max(depth - 1, 0) : depth, subject);
    const choices: [number, Text][] = [[5, value]];
    if (/^(equals|is|isNot)$/.test(field.name)) choices.push([1, fc.constant('null')]);
    return weighted(choices).map((text) => `${field.name}: ${text}`);
  }

  function weightOf(field: GraphQLInputField) {
    if (/^(email|role|not|mode)$/.test(field.name)) return 1;
    if (type.name.endsWith('OrderByInput')) return nests(field) ? 8 : 4;
    return nests(field) ? 12 : 4;
  }

  const fields = Object.values(type.getFields());
  const required = fields.filter((field) => isNonNullType(field.type));
  const optional = fields.filter((field) => !required.includes(field) && (depth > 0 || isJoint || !nests(field)));
  const isSingle = /OrderBy|WhereUnique|Operations|One/.test(type.name);
  if (optional.length === 0) return braced(required.map(entry), fc.constant([]));

  const extra = weighted(optional.map((field) => [weightOf(field), entry(field)]));
  const selector = (text: string) => text.split(':')[0];
  const extras = (count: number) => fc.uniqueArray(extra, { minLength: count, maxLength: count, selector });
  // Conditions side by side seldom all hold, and a filter that matches nothing shows nothing.
  const arbitraries = [
    { weight: required.length > 0 ? 2 : 0, arbitrary: extras(0) },
    { weight: 5, arbitrary: extras(1) },
    { weight: isSingle || optional.length < 2 ? 0 : isWrite ? 3 : 1, arbitrary: extras(2) },
  ];
  return braced(required.map(entry), fc.oneof(...arbitraries));
}

function braced(required: Text[], extras: fc.Arbitrary<string[]>): Text {
  return fc.tuple(fc.tuple(...required), extras).map((entries) => `{${entries.flat().join(', ')}}`);
}

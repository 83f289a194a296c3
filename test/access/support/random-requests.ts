import fc from 'fast-check';
import {
  getNamedType,
  isAbstractType,
  isLeafType,
  isNonNullType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
} from 'graphql';
import { idOf, lazily, valueOf, weighted, type Text } from './random-input';
import { plural, RELATIONS, schema } from './relations';
import { MODELS } from './world';

type Field = GraphQLField<unknown, unknown>;

const FILTER_DEPTH = 2;

/** These are about credentials, not rows; `emailExists` is a stated exception. */
const LEFT_OUT = [
  'emailExists',
  'signUp',
  'signIn',
  'signOut',
  'changePassword',
  'requestPasswordReset',
  'resetPassword',
];

/** In how many of ten requests an optional argument is given. Those not listed: four. */
const CHANCES: Record<string, number> = {
  where: 7,
  until: 10,
  days: 10,
  having: 2,
  cursor: 2,
  distinct: 2,
  skip: 2,
  last: 0,
  after: 0,
  before: 0,
  idempotencyKey: 0,
};

const SPECIAL_VALUES: Record<string, Text> = {
  id: idOf(...MODELS),
  connectSelections: idOf('Selection'),
  take: fc.constantFrom('2', '3', '1', '-2'),
  days: fc.constantFrom('3', '1'),
};

function argumentOf({ name, type }: GraphQLArgument): Text {
  const given = (SPECIAL_VALUES[name] ?? valueOf(type, FILTER_DEPTH)).map((value) => `${name}: ${value}`);
  const chance = isNonNullType(type) ? 10 : (CHANCES[name] ?? 4);
  return weighted([
    [10 - chance, fc.constant('')],
    [chance, given],
  ]);
}

function callOf({ name, args }: Field): Text {
  return fc.tuple(...args.map(argumentOf)).map((all) => {
    const given = all.filter(Boolean);
    return given.length > 0 ? `${name}(${given.join(', ')})` : name;
  });
}

const isModel = ({ name }: GraphQLNamedType) => MODELS.some((model) => model === name);

/** Every plain field, and on a model some of its relations, `depth` levels down. */
function selectionOf(type: GraphQLNamedType, depth: number): Text {
  return lazily(['selection', type, depth], () => {
    if (isLeafType(type)) return fc.constant('');
    if (isAbstractType(type)) {
      // The aliases keep the fields of one member from clashing with another's.
      const members = schema.getPossibleTypes(type).map((member) => {
        const inner = selectionOf(member, depth).map((text) => text.replace(/\br(\d):/g, `${member.name}$1:`));
        return inner.map((text) => `... on ${member.name} ${text.replace(/ name /, ` name${member.name}: name `)}`);
      });
      return fc.tuple(...members).map((parts) => `{ __typename ${parts.join(' ')} }`);
    }
    const fields = Object.values((type as GraphQLObjectType).getFields());
    const isPlain = (field: Field) => isLeafType(getNamedType(field.type)) && field.args.length === 0;
    const plain = fields.filter(isPlain).map(({ name }) => name);
    const others = fields.filter((field) => !isPlain(field) && !/^(meta|excerpt|nodes)/.test(field.name));
    const chosen = !isModel(type)
      ? fc.tuple(...others.map((field) => fieldOf(field, depth)))
      : fc
          .array(fc.oneof(...others.map((field) => fieldOf(field, Math.max(depth - 1, 0)))), {
            maxLength: Math.min(depth, 2),
          })
          .map((parts) => parts.map((part, n) => `r${n}: ${part}`));
    return chosen.map((parts) => `{ ${[...plain, ...parts].join(' ')} }`);
  });
}

function fieldOf(field: Field, depth: number): Text {
  const type = getNamedType(field.type);
  // An aggregate of the email would have every request for users' figures refused.
  const selection = /^User(Min|Max)/.test(type.name)
    ? fc.constantFrom('{ name }', '{ name role }', '{ createdAt }', '{ email }')
    : selectionOf(type, depth);
  return fc.tuple(callOf(field), selection).map((parts) => parts.join(' '));
}

function rootFields(type: GraphQLObjectType) {
  return Object.values(type.getFields()).filter(({ name }) => !LEFT_OUT.includes(name));
}

const queryFields = rootFields(schema.getQueryType()!);
const mutationFields = rootFields(schema.getMutationType()!);
export const ROOT_FIELDS = {
  query: queryFields.map(({ name }) => name),
  mutation: mutationFields.map(({ name }) => name),
};

const anyQuery = weighted(
  queryFields.map((field) => [field.args.some(({ name }) => name === 'orderBy') ? 3 : 1, fieldOf(field, 2)]),
);

/** A filter that starts with a relation, and nothing else that could drown what it lets through. */
const relationFilter = fc.oneof(
  ...Object.values(RELATIONS).map(({ model, field }) => {
    const { type } = (schema.getType(`${model}WhereInput`) as GraphQLInputObjectType).getFields()[field];
    const filter = fc.oneof(valueOf(type, 0), valueOf(type, 1));
    return filter.map((value) => `${plural(model)}(where: {${field}: ${value}}) { id }`);
  }),
);

export const queries: Text = fc.oneof(anyQuery, relationFilter).map((field) => `{ ${field} }`);

/** A connection, at the root or on a relation, that starts or ends at `$cursor`. */
export const pagedQueries: Text = fc
  .tuple(
    fc.oneof(
      ...[schema.getQueryType()!, ...MODELS.map((model) => schema.getType(model) as GraphQLObjectType)].flatMap(
        (type) =>
          rootFields(type)
            .filter(({ name }) => name.endsWith('Connection'))
            .map((field) => {
              const orderBy = valueOf(field.args.find(({ name }) => name === 'orderBy')!.type, FILTER_DEPTH);
              return fc.tuple(fc.constant(type.name), fc.constant(field.name), orderBy);
            }),
      ),
    ),
    fc.constantFrom('first: 2, after', 'last: 2, before'),
  )
  .map(([[type, name, orderBy], side]) => {
    const page = `${name}(orderBy: ${orderBy}, ${side}: $cursor) {
      totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage } }`;
    return `query ($cursor: String) { ${type === 'Query' ? page : `${type.toLowerCase()}s { ${page} }`} }`;
  });

/** What a mutation did is compared in the database too, so its result needs no more than the counts beside its id. */
function resultOf(type: GraphQLObjectType) {
  const names = Object.keys(type.getFields()).filter((name) => /^(id|count|version|\w+Count)$/.test(name));
  return `{ ${names.join(' ')} }`;
}

function mutationWeight({ name }: Field) {
  // A member is refused most writes of users and tags whatever they name, and deleting oneself ends the run.
  if (name !== 'updateOneUser' && name !== 'createOneTag' && /(User|Tag)$/.test(name)) return 1;
  return name === 'updateOneUser' || name.startsWith('updateOne') ? 12 : 5;
}

export const mutations: Text = weighted(
  mutationFields.map((field) => [
    mutationWeight(field),
    callOf(field).map((call) => `mutation { ${call} ${resultOf(getNamedType(field.type) as GraphQLObjectType)} }`),
  ]),
);

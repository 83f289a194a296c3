import fc from 'fast-check';
import { buildSchema, execute, getIntrospectionQuery, responsePathAsArray, type GraphQLObjectType } from 'graphql';
import { TrellisError } from '../../src/base/errors';
import { DEFAULT_LIMITS } from '../../src/base/limits';
import { Operations } from '../../src/server/document/operations';
import { formatErrors } from '../../src/server/errors';
import { executeCompiled } from '../../src/server/execution/compiled';

// A schema of its own, because these resolvers misbehave in every way that the real ones must not.
const FIELDS = `
  text: String, needed: String!, number: Int, color: Color, plain: String, method: String!
  texts: [String], grid: [[Int!]], echo(where: Where, take: Int! = 3): String
  one: Item, sure: Item!, some: [Item], all: [Item!]!, any: [Thing], named: Named`;
const schema = buildSchema(`
  enum Color { RED, GREEN }
  input Where { AND: [Where!], text: String, color: Color = RED }
  interface Named { text: String }
  union Thing = Item | Other
  type Item implements Named { ${FIELDS} }
  type Other implements Named { text: String }
  type Query { ${FIELDS} }
  type Mutation { ${FIELDS} }
`);

interface World {
  seed: number;
  calls: string[];
}

/** The same choice for the same place in the response, on either executor. */
function pick(world: World, place: string, among: number) {
  let hash = world.seed;
  for (const letter of place) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193) >>> 3;
  return hash % among;
}

/** In a list of required items graphql-js can leave a rejection unhandled, which Jest takes for a failure. */
function mayWait(type: string, place: string) {
  return type !== 'Int!' && !place.includes('all');
}

function valueFor(type: string, place: string, world: World): unknown {
  const fate = pick(world, place, 40);
  if (fate === 0) return null;
  if (fate === 1) return new TrellisError('NOT_FOUND', place);
  if (fate === 2) return new Error(place);
  if (fate === 3) return type.includes('Int') || type.startsWith('[') ? 'unfit' : undefined;
  const make = () => {
    if (type.startsWith('[')) {
      const item = type.replace(/^\[|\]!?$/g, '');
      return Array.from({ length: fate % 4 }, (_, index) => valueFor(item, `${place}#${index}`, world));
    }
    if (type.startsWith('String')) return place;
    if (type.startsWith('Int')) return fate;
    if (type.startsWith('Color')) return fate % 8 ? 'RED' : 'BLUE';
    const __typename = type.startsWith('Item') || fate % 2 ? 'Item' : fate % 10 ? 'Other' : 'Query';
    return { __typename, plain: fate % 5 ? place : Promise.resolve('later'), method: () => 'called' };
  };
  return fate < 14 && mayWait(type, place) ? Promise.resolve().then(make) : make();
}

for (const name of ['Item', 'Other', 'Query', 'Mutation']) {
  for (const field of Object.values((schema.getType(name) as GraphQLObjectType).getFields())) {
    if (field.name === 'plain' || field.name === 'method') continue;
    field.resolve = (_source, args, world: World, info) => {
      const place = responsePathAsArray(info.path).join('.');
      const { fieldName, parentType, returnType, path, fieldNodes, fragments, variableValues, operation } = info;
      const nodes = fieldNodes.map((node) => node.loc!.start);
      const seen = [
        fieldName,
        parentType,
        returnType,
        path.typename,
        nodes,
        Object.keys(fragments),
        operation.operation,
      ];
      world.calls.push(JSON.stringify([place, args, variableValues, seen]));
      if (pick(world, `${place}!`, 40) === 0) throw new TrellisError('FORBIDDEN', place);
      const value = valueFor(String(field.type), place, world);
      return pick(world, `${place}?`, 3) === 0 && mayWait('', place) ? Promise.resolve(value) : value;
    };
  }
}
(schema.getType('Other') as GraphQLObjectType).isTypeOf = (value) => value.plain !== 'one';

const directive = fc.constantFrom('', '', '', ' @skip(if: $a)', ' @include(if: $b)', ' @skip(if: $b) @include(if: $a)');
const leaf = fc.constantFrom(
  ...'text needed number color plain method texts grid __typename'.split(' '),
  '__proto__: text',
  'then: number',
  'constructor: color',
  'e1: echo(where: $where, take: $take)',
  'e2: echo(where: { text: $text, AND: [{ text: $text }] })',
);

function selection(depth: number): fc.Arbitrary<string> {
  const field = fc.tuple(leaf, directive).map((parts) => parts.join(''));
  const nested = () =>
    fc
      .tuple(
        fc.constantFrom('one', 'sure', 'some', 'all', 'again: some', '...', 'any', 'named'),
        directive,
        selection(depth - 1),
      )
      .map(([name, when, inner]) =>
        name === 'any' || name === 'named'
          ? `${name}${when} { __typename ...Name ... on Item ${inner} }`
          : `${name}${when} ${inner}`,
      );
  const item = depth === 0 ? field : fc.oneof(field, nested());
  return fc.array(item, { minLength: 1, maxLength: 4 }).map((items) => `{ ${items.join(' ')} }`);
}

const documents = fc.tuple(fc.constantFrom('query', 'mutation'), selection(3)).map(
  ([type, body]) => `${type}($a: Boolean!, $b: Boolean = true, $where: Where, $take: Int = 1, $text: String) {
    ... ${body}
    used: named @skip(if: $a) @include(if: $b) { ...Name }
    all2: echo(where: { AND: [{ text: $text }] }, take: $take) w: echo(where: $where)
  }
  fragment Name on Named { text }`,
);

const variables = fc.record(
  {
    a: fc.boolean(),
    b: fc.constantFrom(true, true, false, false, null),
    where: fc.constantFrom(null, {}, { AND: { AND: [{ text: null, color: 'GREEN' }] } }),
    take: fc.constantFrom(0, 5, null),
    text: fc.constantFrom('x', null),
  },
  { requiredKeys: ['a'] },
);

function asSent({ data, errors = [] }: any) {
  const reporter = { limits: DEFAULT_LIMITS, requestId: 'id', onUnexpected() {} };
  return JSON.stringify({ data, errors: errors.map((error: unknown) => formatErrors([error], reporter)) });
}

const operations = new Operations(schema, DEFAULT_LIMITS);

test('a compiled operation calls the same resolvers and gives the same response as graphql-js', async () => {
  let withErrors = 0;
  let withoutErrors = 0;
  const requests = fc.array(fc.tuple(variables, fc.nat()), { minLength: 3, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(documents, requests, async (text, runs) => {
      const operation = operations.find(text, undefined);
      for (const [variableValues, seed] of runs) {
        const [reference, compiled]: World[] = [0, 1].map(() => ({ seed, calls: [] }));
        const expected = await execute({
          schema,
          document: operation.document,
          variableValues,
          contextValue: reference,
        });
        const actual = await executeCompiled(schema, operation, variableValues, compiled);
        await new Promise(setImmediate);
        expect(asSent(actual)).toBe(asSent(expected));
        expect(compiled.calls).toEqual(reference.calls);
        if (expected.errors) withErrors++;
        else withoutErrors++;
      }
    }),
    { seed: 7, numRuns: Number(process.env.PROPERTY_RUNS ?? 250) },
  );
  expect(Math.min(withErrors, withoutErrors)).toBeGreaterThan(100);
});

test('introspection is the same on both', async () => {
  const operation = operations.find(getIntrospectionQuery(), undefined);
  const expected = await execute({ schema, document: operation.document });
  expect(asSent(await executeCompiled(schema, operation, {}, {}))).toBe(asSent(expected));
});

test('a variable that was not given is absent from arguments, not null', async () => {
  const operation = operations.find('query($text: String) { echo(where: { text: $text }) }', undefined);
  const world: World = { seed: 1, calls: [] };
  await executeCompiled(schema, operation, {}, world);
  expect(JSON.parse(world.calls[0]).slice(1, 3)).toEqual([{ where: { color: 'RED' }, take: 3 }, {}]);
});

import { Decimal } from '@prisma/client/runtime/client';
import fc from 'fast-check';
import { arg, queryField } from 'nexus';
import { survivesDouble } from '../../src/base/numbers';
import { INSTANT_EXPECTED } from '../../src/datamodel/instant';
import { SCALARS } from '../../src/schema/scalars';
import { parseMarked } from '../../src/server/rounded-numbers';
import { addToSchema } from '../support/parts';
import { useEveryPath } from './every-path';

const TYPES = { json: 'JSON', id: 'ID', int: 'Int', float: 'Float', big: 'BigInt', decimal: 'Decimal' };

addToSchema(
  SCALARS.BigInt,
  SCALARS.Decimal,
  queryField('echo', {
    type: 'JSON',
    args: Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, arg({ type: type as never })])),
    resolve: (_, args) => Object.values(args)[0],
  }),
);
const { harness, ask } = useEveryPath();

const create = (definitions: string, meta: string) =>
  `mutation${definitions} { createOnePost(data: { title: "t", meta: ${meta} }) { meta } }`;

describe('a variable inside a JSON literal', () => {
  const WHEN = '"2026-03-01T10:00:00+02:00"';
  const STORED = '2026-03-01T08:00:00.000Z';

  test('is stored as JSON, and found by a filter', async () => {
    const meta = { at: STORED, all: [{ at: STORED }] };
    const literal = '{ at: $when, all: [{ at: $when }] }';
    expect((await ask(create('($when: DateTime)', literal), `{"when": ${WHEN}}`)).data).toEqual({
      createOnePost: { meta },
    });
    const postsCount = await harness.database.prisma.post.count({ where: { meta: { equals: meta } } });
    expect(postsCount).toBeGreaterThan(0);
    const query = `query($when: DateTime) { postsCount(where: { meta: { equals: ${literal} } }) }`;
    expect((await ask(query, `{"when": ${WHEN}}`)).data).toEqual({ postsCount });
  });

  test.each([
    ['[DateTime!]', `[${WHEN}]`, [STORED]],
    ['DateTime', 'null', null],
    ['PostWhereInput', `{"OR": [{"createdAt": {"gt": ${WHEN}}}]}`, { OR: [{ createdAt: { gt: STORED } }] }],
    ['JobStatus', '"OPEN"', 'OPEN'],
    ['BigInt', '"912345678901234567"', '912345678901234567'],
    ['Decimal', '"1.10"', '1.10'],
    [
      'JSON',
      '{"refusal": "data", "toJSON": 1, "__proto__": 2}',
      JSON.parse('{"refusal": "data", "toJSON": 1, "__proto__": 2}'),
    ],
  ])('may be a %s', async (type, value, expected) => {
    const { data } = await ask(`query($v: ${type}) { echo(json: { v: $v }) }`, `{"v": ${value}}`);
    expect(JSON.stringify(data)).toBe(JSON.stringify({ echo: { v: expected } }));
  });

  test('may be an item of an outermost list, but the whole value must be of type JSON', async () => {
    const variables = `{"v": ${WHEN}}`;
    expect((await ask('query($v: DateTime) { echo(json: [$v, [$v]]) }', variables)).data).toEqual({
      echo: [STORED, [STORED]],
    });
    expect((await ask('query($v: DateTime) { a: echo(json: [$v]) b: echo(json: $v) }', variables)).code).toBe(
      'GRAPHQL_VALIDATION_FAILED',
    );
  });

  test('takes its default, or else is left out of an object and is null in a list', async () => {
    const query = create(
      `($constructor: Int, $b: DateTime = ${WHEN})`,
      '{ a: $constructor, list: [$constructor, $b] }',
    );
    expect((await ask(query)).data).toEqual({ createOnePost: { meta: { list: [null, STORED] } } });
  });

  test.each([
    ['DateTime', '{"v": "2026-02-30T00:00:00Z"}', [], INSTANT_EXPECTED],
    ['DateTime = "soon"', '{}', [], INSTANT_EXPECTED],
    ['[DateTime]', `{"v": [${WHEN}, 5]}`, [1], INSTANT_EXPECTED],
    ['PostWhereInput', '{"v": {"createdAt": {"gt": "soon"}}}', ['createdAt', 'gt'], INSTANT_EXPECTED],
    ['PostWhereInput = { createdAt: { gt: "soon" } }', '{}', ['createdAt', 'gt'], INSTANT_EXPECTED],
    ['BigInt', '{"v": "1.5"}', [], 'Expected a whole number that fits in 64 bits.'],
    ['Decimal', '{"v": "much"}', [], 'Expected a decimal number, such as "12.50".'],
  ])('is refused as %s with %s', async (type, variables, rest, message) => {
    expect(await ask(create(`($v: ${type})`, '{ at: $v }'), variables)).toMatchObject({
      code: 'BAD_USER_INPUT',
      problems: [{ path: ['data', 'meta', 'at', ...rest], message }],
    });
    const filter = `query($v: ${type}) { ...F } fragment F on Query { postsCount(where: { meta: { equals: [$v] } }) }`;
    expect((await ask(filter, variables)).problems).toEqual([
      { path: ['where', 'meta', 'equals', 0, ...rest], message },
    ]);
  });
});

describe('a number that a double would change', () => {
  const CHANGED = ['912345678901234567', '-9007199254740993', '1e400', '1E-400', '4e-324', '3.141592653589793238'];
  const KEPT = [
    '1.10',
    '1e3',
    '0.30000000000000004',
    '-0.0',
    '0e999',
    '9007199254740992',
    '5e-324',
    '1.00000000000000000000',
  ];
  const message = 'This number does not fit a finite 64-bit float, and would be changed. Send it as a string.';
  const LIST = `[${CHANGED}]`;

  test.each([
    ['a literal', create('', `{ n: ${LIST} }`), '{}'],
    ['a variable', create('($v: JSON)', '$v'), `{"v": {"n": ${LIST}}}`],
    ['a variable in a literal', create('($v: JSON)', '{ n: $v }'), `{"v": ${LIST}}`],
    [
      'a whole input',
      'mutation($v: PostCreateInput!) { createOnePost(data: $v) { id } }',
      `{"v": {"title": "t", "meta": {"n": ${LIST}}}}`,
    ],
  ])('is refused in %s, with its path', async (_, query, variables) => {
    expect(await ask(query, variables)).toMatchObject({
      code: 'BAD_USER_INPUT',
      problems: CHANGED.map((_, index) => ({ path: ['data', 'meta', 'n', index], message })),
    });
  });

  test.each([
    [
      'query($v: PostWhereInput) { postsCount(where: $v) }',
      '{"v": {"OR": {"meta": {"equals":\t1e-400}}}}',
      ['where', 'OR', 0, 'meta', 'equals'],
    ],
    ['query($v: JSON) { echo(json: $v) }', '{"v": {"a\\"": "\\\\", "__proto__": 1e-400}}', ['json', '__proto__']],
    ['query($v: JSON = [1e-400]) { echo(json: $v) }', '{}', ['v', 0]],
    ['query($v: Float) { echo(json: { n: $v }) }', '{"v": 912345678901234567}', ['json', 'n']],
    ['query($v: Float = 912345678901234567) { echo(json: { n: $v }) }', '{}', ['json', 'n']],
    ['query($v: ID) { echo(id: $v) }', '{"v": 912345678901234567}', ['id']],
    ['query($v: ID) { echo(id: $v) }', '{"v": 1e21}', ['id']],
    ['query($v: ID) { echo(id: $v) }', '{"v": 7.00000000000000001}', ['id']],
    ['query($v: BigInt) { echo(big: $v) }', '{"v": 9007199254740990.5}', ['big']],
    ['query($v: Decimal) { echo(decimal: $v) }', '{"v": 3.141592653589793238}', ['decimal']],
    ['query($v: Decimal) { echo(decimal: $v) }', '{"v": 1e-400}', ['decimal']],
  ])('is refused in %s with %s', async (query, variables, path) => {
    expect((await ask(query, variables)).problems).toEqual([{ path, message }]);
  });

  test('is not a whole number', async () => {
    expect((await ask('query($v: Int) { echo(int: $v) }', '{"v": 1.00000000000000001}')).problems).toEqual([
      { path: ['int'], message: 'Expected a whole number from -2147483648 to 2147483647.' },
    ]);
  });

  test('is accepted as a Float, in a string, as a literal that keeps its digits, and where it is not used', async () => {
    const query = `query($f: Float, $j: JSON) {
      a: echo(float: $f) b: echo(float: 3.141592653589793238) c: echo(json: $j)
      d: echo(id: 912345678901234567) e: echo(big: 912345678901234567) f: echo(decimal: 3.141592653589793238)
    }`;
    const variables =
      '{"f": 3.141592653589793238, "j": ["\\":912345678901234567", 3.141592653589793], "unused": 1e400}';
    expect((await ask(query, variables)).data).toEqual({
      a: Math.PI,
      b: Math.PI,
      c: ['":912345678901234567', Math.PI],
      d: '912345678901234567',
      e: '912345678901234567',
      f: '3.141592653589793238',
    });
  });

  test('is not one that is only spelt differently', async () => {
    const kept = [1.1, 1000, 0.30000000000000004, 0, 0, 2 ** 53, 5e-324, 1];
    const { data } = await ask(create('($v: JSON)', `{ literal: [${KEPT}], variable: $v }`), `{"v": [${KEPT}]}`);
    expect(data).toEqual({ createOnePost: { meta: { literal: kept, variable: kept } } });
  });

  test('is found exactly where decimal arithmetic finds it', () => {
    const number = fc.oneof(
      fc.stringMatching(/^-?(0|[1-9]\d{0,19})(\.\d{1,20})?([eE][+-]?0?[0-3]?\d{1,2})?$/),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    );
    fc.assert(
      fc.property(number, fc.string({ unit: fc.constantFrom(...'"\\:,[1e9') }), (text, before) => {
        const survives = new Decimal(text).eq(Number(text));
        expect(survivesDouble(text)).toBe(survives);
        expect(parseMarked(`[${JSON.stringify(before)}, ${text}]`)).toEqual(survives ? undefined : [before, Infinity]);
      }),
      { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 1_000) },
    );
  });
});

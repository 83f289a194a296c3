import { arg, queryField } from 'nexus';
import { INSTANT_EXPECTED } from '../../src/datamodel/values';
import { SCALARS } from '../../src/schema/scalars';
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

import { isDeepStrictEqual } from 'node:util';
import { getNamedType } from 'graphql';
import { queryField } from 'nexus';
import { Builder } from '../../src/sql/builder';
import { Shape } from '../../src/sql/shape';
import { ADMIN, useFixture } from './support/fixture';
import { asResponse, prismaArgs, prismaLacks, withSharedPaging } from './support/oracle';
import { randomFrom, runs, SEED } from './support/random';
import { Requests, textOf } from './support/requests';
import { loadWorld } from './support/worlds';

jest.setTimeout(runs(120_000));

let withDb: (db: any) => Promise<unknown>;
const probe = queryField('probe', { type: 'Boolean', resolve: (_, __, ctx: any) => withDb(ctx.db).then(() => true) });
const fixture = useFixture('awkward', { COMPILE_AFTER: '1' }, (config) => ({
  ...config,
  models: [config.models, probe],
}));

/** With types, so that a BigInt is not taken for its text. */
function typed(value: any): unknown {
  if (typeof value === 'bigint') return `bigint ${value}`;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(typed);
  if (ArrayBuffer.isView(value)) return `bytes ${value}`;
  return value.toJSON
    ? `${value.toFixed ? 'decimal' : 'date'} ${value.toJSON()}`
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, typed(item)]));
}

async function differences(cases: number, most = Infinity) {
  const admin = fixture.as(ADMIN);
  const lists = Requests.roots(fixture, 'Query').filter(
    ({ field, model }) =>
      field.args.some(({ name }) => name === 'take') && getNamedType(field.type).name === model.typeName,
  );
  const weighted = lists.flatMap((root) =>
    Array(root.model.name === 'Specimen' ? 15 : 1 + root.model.relations.size).fill(root),
  );
  const found: string[] = [];
  let compared = 0;
  for (let number = 0; number < cases && found.length < most; number++) {
    if (number % 100 === 0) await loadWorld(fixture, [SEED, number]);
    const random = randomFrom(SEED, number);
    const { field, model } = random.pick(weighted);
    const selected = withSharedPaging(
      new Requests(fixture, random, prismaLacks).select(field, model, random.pick([0, 1, 2])),
    );
    const args = prismaArgs(selected, true);
    const expected = await fixture.prisma[model.delegate].findMany(args).catch(() => undefined);
    // Prisma refuses some filters on XML and on plain JSON, and gives no rows for a cursor that Trellis reports as missing.
    if (!expected || (args.cursor && !(await fixture.prisma[model.delegate].findUnique({ where: args.cursor }))))
      continue;
    compared += 1;

    const text = `{ ${textOf(selected)} }`;
    const check = (way: string, ours: unknown, theirs: unknown) => {
      const [a, b] = [ours, theirs].map((value) => JSON.parse(JSON.stringify(value)));
      if (!isDeepStrictEqual(a, b))
        found.push(`${way} ${text}\n  ours:   ${JSON.stringify(a)}\n  Prisma: ${JSON.stringify(b)}`);
      return isDeepStrictEqual(a, b);
    };
    const response = { data: { [field.name]: asResponse(selected, expected) } };
    // The second time, an operation runs compiled, and PostgreSQL's JSON is passed on if it can be.
    if (!check('first', await admin.request(text), response) || !check('again', await admin.request(text), response))
      continue;
    withDb = async (db) => check('ctx.db', typed(await db[model.delegate].findMany(args)), typed(expected));
    await admin.data('{ probe }');
  }
  return { found, compared };
}

test('random filters, orders, pages and nestings give what Prisma Client gives', async () => {
  const { found, compared } = await differences(runs(300));
  expect(found.slice(0, 3)).toEqual([]);
  expect(compared).toBeGreaterThan(runs(300) * 0.8);
});

describe('the comparison notices a compiler that', () => {
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ['forgets a direction', / DESC/g, ''],
    ['puts NULLs at the wrong end', / NULLS (FIRST|LAST)/g, ''],
    ['leaves out a bound', / <= /g, ' < '],
    ['joins on half of a foreign key', /\w+\."projectCode" = \w+\."code"/g, 'TRUE'],
    ['rounds a BigInt', /"id"::text/g, '"id"::float8::numeric::text'],
  ])('%s', async (name, pattern, replacement) => {
    const { statement } = Builder.prototype;
    const { add } = Shape.prototype;
    jest.spyOn(Builder.prototype, 'statement').mockImplementation(function (this: Builder, select) {
      return statement.call(this, select).replace(pattern, replacement);
    });
    // Kept SQL is found by this key, so the sound statements are neither used nor replaced.
    jest.spyOn(Shape.prototype, 'add').mockImplementation(function (this: Shape, part) {
      this.key += name;
      return add.call(this, part);
    });
    expect((await differences(1_000, 1)).found).toHaveLength(1);
  });
});

import fc from 'fast-check';
import { pluck } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';
import { listArgumentsOf, whereOf } from './reference/arbitraries';
import { matches, page } from './reference/evaluate';
import { fill, readWorld, SHAPES, type World } from './reference/world';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 40);

const server = useTestServer();
let admin: TestUser;
let world: World;

beforeAll(async () => {
  await fill(server, SEED);
  admin = await server.signUp('a', 'ADMIN');
  world = await readWorld(server);
});

const ARGUMENTS = 'where: $where, orderBy: $orderBy, distinct: $distinct, skip: $skip, take: $take, cursor: $cursor';

describe.each(Object.keys(SHAPES))('%s', (model) => {
  const parents = Object.entries(SHAPES).flatMap(([parent, { many }]) =>
    Object.keys(many)
      .filter((name) => many[name] === model)
      .map((relation) => ({ parent, relation })),
  );

  test('random filters, orders and pages agree with a plain evaluation, at the root and per parent', async () => {
    const query = `query($where: ${model}WhereInput, $orderBy: [${model}OrderByInput!], $distinct: [${model}ScalarFieldEnum!],
      $skip: Int, $take: Int, ${parents.length > 0 ? '$parents: Int,' : ''} $cursor: ${model}WhereUniqueInput) {
      root: ${SHAPES[model]!.list}(${ARGUMENTS}) { id }
      count: ${SHAPES[model]!.list}Count(where: $where)
      ${parents.map(({ parent, relation }) => `${parent}: ${SHAPES[parent]!.list}(take: $parents) { id rows: ${relation}(${ARGUMENTS}) { id } count: ${relation}Count(where: $where) }`).join('\n')}
    }`;
    const cursors = fc.option(fc.constantFrom(...pluck(world[model]!, 'id')), { freq: 2 });
    await fc.assert(
      fc.asyncProperty(
        listArgumentsOf(model),
        cursors,
        fc.constantFrom(20, 100),
        async (args, cursorId, parentsTaken) => {
          const cursorRow = world[model]!.find(({ id }) => id === cursorId);
          const expected = (rows: any[]) => ({
            rows: page(model, rows, args, cursorRow).map(({ id }) => ({ id })),
            count: rows.filter((row) => matches(model, row, args.where)).length,
          });
          const data = await server.data(
            query,
            { ...args, parents: parentsTaken, cursor: cursorId && { id: cursorId } },
            admin.token,
          );
          expect({ rows: data.root, count: data.count }).toEqual(expected(world[model]!));
          for (const { parent, relation } of parents) {
            for (const { id, ...answer } of data[parent])
              expect(answer).toEqual(expected(world[parent]!.find((row) => row.id === id)[relation]));
          }
        },
      ),
      { seed: SEED, numRuns: RUNS },
    );
  });
});

test('a bulk write reaches the rows that the same filter reads', async () => {
  const withoutNulls = (where: any) =>
    JSON.parse(
      JSON.stringify(where, (key, value) => (value === null && !/^(equals|is|isNot)$/.test(key) ? undefined : value)),
    );
  const mutation =
    'mutation($where: SelectionWhereInput!) { updateManySelection(where: {AND: [$where, {question: {equals: "q"}}]}, data: {}) { count } }';
  await fc.assert(
    fc.asyncProperty(whereOf('Selection').map(withoutNulls), async (where) => {
      const { data, errors } = await server.request(mutation, { where }, admin.token);
      fc.pre(!errors?.[0]?.message.includes('cannot be empty'));
      expect(data.updateManySelection.count).toBe(
        world.Selection!.filter((row) => matches('Selection', row, where)).length,
      );
    }),
    { seed: SEED, numRuns: RUNS * 2 },
  );
});

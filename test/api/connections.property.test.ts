import fc from 'fast-check';
import { pluck } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';
import { orderOf } from './reference/arbitraries';
import { comparing } from './reference/evaluate';
import { fill, readWorld, SHAPES } from './reference/world';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 10);

const server = useTestServer();
let admin: TestUser;

beforeEach(async () => {
  await server.clear();
  await fill(server, SEED);
  admin = await server.signUp('a', 'ADMIN');
});

const PAGE = 'totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';
const ARGUMENTS = 'orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before';

/** Replaces a row by a copy with a new id and the same keys, which leaves the counts of other rows as they are. */
async function replace(model: string, id: string) {
  const table = (server.prisma as any)[model.toLowerCase()];
  const row = await table.delete({ where: { id } });
  await table.create({ data: { ...row, id: undefined, createdDay: undefined, meta: undefined } });
}

// Deleting a post changes its author's count of posts for a moment only, and no other post's keys.
test.each([
  ['Post', false],
  ['Post', true],
  ['Selection', false],
  ['Comment', true],
])('paging through %s (nested: %s) sees every surviving row once, in order', async (model, isNested) => {
  const { list } = SHAPES[model]!;
  const declarations = `$orderBy: [${model}OrderByInput!], $first: Int, $after: String, $last: Int, $before: String`;
  const connection = `page: ${list}Connection(${ARGUMENTS}) { ${PAGE} }`;
  const churn = fc.infiniteStream(fc.constantFrom('nothing', 'the cursor row', 'another row'));

  await fc.assert(
    fc.asyncProperty(
      orderOf(model),
      fc.boolean(),
      fc.integer({ min: 2, max: 5 }),
      churn,
      async (orderBy, isForward, size, changes) => {
        const world = await readWorld(server);
        const owner = world.User!.toSorted((a, b) => (b[list]?.length ?? 0) - (a[list]?.length ?? 0))[0];
        const query = `query(${declarations}) { ${isNested ? `user(where: {id: "${owner.id}"}) { ${connection} }` : connection} }`;
        const expected = pluck((isNested ? owner[list] : world[model]).toSorted(comparing(orderBy)), 'id');
        if (!isForward) expected.reverse();

        const seen: string[] = [];
        const deleted = new Set<string>();
        for (let cursor, hasMore = true; hasMore;) {
          const variables = isForward
            ? { orderBy, first: size, after: cursor }
            : { orderBy, last: size, before: cursor };
          const data = await server.data(query, variables, admin.token);
          const { edges, pageInfo, totalCount } = data.page ?? data.user.page;
          expect(totalCount).toBe(expected.length);
          expect([pageInfo.startCursor, pageInfo.endCursor]).toEqual([
            edges[0]?.cursor ?? null,
            edges.at(-1)?.cursor ?? null,
          ]);
          const ids = edges.map(({ node }: any) => node.id);
          seen.push(...(isForward ? ids : ids.reverse()));
          [cursor, hasMore] = isForward
            ? [pageInfo.endCursor, pageInfo.hasNextPage]
            : [pageInfo.startCursor, pageInfo.hasPreviousPage];

          const change = changes.next().value;
          const victim =
            change === 'the cursor row' ? seen.at(-1) : expected.findLast((id: string) => !deleted.has(id));
          if (change !== 'nothing' && hasMore && victim) {
            deleted.add(victim);
            await replace(model, victim);
          }
        }
        const survivors = (ids: string[]) => ids.filter((id) => expected.includes(id) && !deleted.has(id));
        expect(survivors(seen)).toEqual(survivors(expected));
        expect(new Set(seen).size).toBe(seen.length);
      },
    ),
    { seed: SEED, numRuns: RUNS, endOnFailure: true },
  );
});

import { getNamedType } from 'graphql';
import { MEMBER, useFixture } from './support/fixture';
import { randomFrom, runs, SEED } from './support/random';
import { Requests, textOf } from './support/requests';
import { loadWorld } from './support/worlds';

const fixture = useFixture('awkward');

test('in any order, the pages of a connection and of a list add up to the whole list', async () => {
  const { data } = fixture.as(MEMBER);
  const roots = Requests.roots(fixture, 'Query');
  const connections = roots.filter(({ field }) => /Connection_*$/.test(field.name));
  expect(connections.length).toBe(fixture.catalog.size - 1);

  for (let number = 0; number < runs(connections.length * 4); number++) {
    if (number % 50 === 0) await loadWorld(fixture, [SEED, number]);
    const random = randomFrom(SEED, number);
    const { field, model } =
      number % 4
        ? connections[number % connections.length]
        : connections.find((root) => root.model.name === 'Specimen')!;
    const list = roots.find(
      (root) => getNamedType(root.field.type).name === model.typeName && root.field.args.length > 1,
    )!.field;
    const orderBy = new Requests(fixture, random).value(
      list.args.find(({ name }) => name === 'orderBy')!.type,
      { model },
      2,
    );
    const key = model.key.map(({ name }) => name).join(' ');
    const call = (of: typeof field, args: object) =>
      textOf({ alias: 'page', field: of, model, args: { orderBy, ...args }, fields: [] });
    const whole = (await data(`{ ${call(list, {})} { ${key} } }`)).page;

    const [size, side] = random.pick([
      ['first', 'after'],
      ['last', 'before'],
    ]);
    let seen: unknown[] = [];
    for (let cursor = null, hasMore = true; hasMore && seen.length <= whole.length;) {
      const { page } = await data(
        `{ ${call(field, { [size]: 2, [side]: cursor })} { nodes { ${key} } pageInfo { startCursor endCursor hasNextPage hasPreviousPage } } }`,
      );
      const { startCursor, endCursor, hasNextPage, hasPreviousPage } = page.pageInfo;
      [seen, cursor, hasMore] =
        side === 'after'
          ? [[...seen, ...page.nodes], endCursor, hasNextPage]
          : [[...page.nodes, ...seen], startCursor, hasPreviousPage];
    }
    expect([call(field, {}), seen]).toEqual([call(field, {}), whole]);

    if (whole.length < 2) continue;
    const { name } = model.uniqueKeys.find(({ columns }) => columns === model.key)!;
    const cursor = model.key.length > 1 ? { [name]: whole[1] } : whole[1];
    const text = `query($cursor: ${model.name}WhereUniqueInput) { ${call(list, { skip: 1 }).replace('(', '(cursor: $cursor, ')} { ${key} } }`;
    expect([text, (await data(text, { cursor })).page]).toEqual([text, whole.slice(2)]);
  }
});

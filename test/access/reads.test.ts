import { getNamedType, type GraphQLInterfaceType } from 'graphql';
import { cellsOf, plural, RELATIONS, schema, singular } from './support/relations';
import { add, codeOf, id, LABEL, MODELS, named, peopledWorld, useWorld, VIEWERS } from './support/world';
import type { Model, Row } from './support/world';

/** Who reads what, from the documented rules. Users and tags are open to anyone. */
const READS = `
  # model   | row                   | of    | in or as      | anonymous | other | owner | admin
  Post      | published             | owner | published     | yes       | yes   | yes   | yes
  Post      | draft                 | owner | draft         | no        | no    | yes   | yes
  Post      | other's draft         | other | draft         | no        | yes   | no    | yes
  Comment   | on published          | other | published     | yes       | yes   | yes   | yes
  Comment   | own on own draft      | owner | draft         | no        | no    | yes   | yes
  Comment   | other's on draft      | other | draft         | no        | no    | yes   | yes
  Job       | open job              | owner | OPEN          | yes       | yes   | yes   | yes
  Job       | closed job            | owner | CLOSED        | yes       | yes   | yes   | yes
  Job       | draft job             | owner | DRAFT         | no        | no    | yes   | yes
  Selection | in open job           | owner | open job      | yes       | yes   | yes   | yes
  Selection | in closed job         | other | closed job    | yes       | yes   | yes   | yes
  Selection | in draft job          | owner | draft job     | no        | no    | yes   | yes
  Selection | other's in draft job  | other | draft job     | no        | yes   | yes   | yes
  Selection | in the bank           | owner | -             | no        | no    | yes   | yes
`;

const world = peopledWorld();
const tag = add(world, 'Tag', 'tag');
const hiddenFrom = new Map<string, string[]>();

for (const [model, name, user, place, ...reads] of cellsOf(READS)) {
  const values = {
    Post: { authorId: id(user), published: place === 'published' },
    Comment: { authorId: id(user), postId: id(place) },
    Job: { ownerId: id(user), status: place },
    Selection: { ownerId: id(user), jobId: place === '-' ? null : id(place) },
  }[model];
  const row = add(world, model as Model, name, values);
  RELATIONS[`${model}.tags`]?.link(world, row, tag);
  hiddenFrom.set(
    row.id,
    VIEWERS.filter((_, index) => reads[index] === 'no'),
  );
}

const { load, ask } = useWorld();
beforeAll(() => load(world));

const inOrder = (rows: Row[]) => rows.map((row) => ({ id: row.id })).sort((a, b) => (a.id < b.id ? -1 : 1));

describe.each(VIEWERS)('%s', (viewer) => {
  const canRead = (row: Row) => !hiddenFrom.get(row.id)?.includes(viewer);
  const readable = (model: Model) => world[model].filter(canRead).sort((a, b) => (a.id < b.id ? -1 : 1));
  const expectData = async (query: string, data: object) =>
    expect(named(await ask(viewer, query))).toEqual(named({ data }));

  test.each(MODELS)('reads the lists and figures of %s', (model) => {
    const [name, rows] = [plural(model), inOrder(readable(model))];
    return expectData(
      `{
        list: ${name} { id }
        count: ${name}Count
        connection: ${name}Connection { totalCount nodes { id } }
        aggregate: ${name}Aggregate { _count }
        groups: ${name}GroupBy(by: id) { id }
      }`,
      {
        list: rows,
        count: rows.length,
        connection: { totalCount: rows.length, nodes: rows },
        aggregate: { _count: rows.length },
        groups: rows,
      },
    );
  });

  test.each(MODELS)('names each %s', async (model) => {
    for (const row of world[model]) {
      const where = `{id: "${row.id}"}`;
      const found = canRead(row) ? { id: row.id } : null;
      await expectData(`{ one: ${singular(model)}(where: ${where}) { id } node(id: "${row.id}") { id } }`, {
        one: found,
        node: found,
      });
      expect(codeOf(await ask(viewer, `{ ${plural(model)}(cursor: ${where}) { id } }`))).toBe(
        found ? undefined : 'NOT_FOUND',
      );
    }
  });

  describe.each(Object.entries(RELATIONS))('%s', (_, { model, field, target, isList, isLinked }) => {
    const related = (near: Row) => inOrder(readable(target).filter((far) => isLinked(world, near, far)));

    test('in a selection', () => {
      const counts = isList ? `count: ${field}Count connection: ${field}Connection { totalCount nodes { id } }` : '';
      const expected = readable(model).map((near) => {
        const rows = related(near);
        if (!isList) return { far: rows[0] ?? null };
        return { far: rows, count: rows.length, connection: { totalCount: rows.length, nodes: rows } };
      });
      return expectData(`{ near: ${plural(model)} { far: ${field} { id } ${counts} } }`, { near: expected });
    });

    test('in a filter', async () => {
      for (const far of world[target]) {
        const isFar = `{id: {equals: "${far.id}"}}`;
        const filters = isList
          ? { has: `some: ${isFar}`, lacks: `none: ${isFar}`, allOthers: `every: {NOT: ${isFar}}` }
          : { has: `is: ${isFar}`, lacks: `isNot: ${isFar}` };
        const has = (near: Row) => canRead(far) && isLinked(world, near, far);
        const fields = Object.entries(filters).map(([key, f]) => `${key}: ${plural(model)}(where: {${field}: {${f}}})`);
        const matching = (key: string) => inOrder(readable(model).filter((near) => has(near) === (key === 'has')));
        await expectData(
          `{ ${fields.map((call) => `${call} { id }`).join(' ')} }`,
          Object.fromEntries(Object.keys(filters).map((key) => [key, matching(key)])),
        );
      }
    });

    test('in an order, where a hidden record counts as a missing one', () => {
      const seen = (near: Row) => readable(target).filter((far) => isLinked(world, near, far));
      const keyOf = (near: Row) => (isList ? seen(near).length : (seen(near)[0]?.id ?? 'last'));
      const sorted = readable(model).toSorted((a, b) =>
        keyOf(a) === keyOf(b) ? (a.id < b.id ? -1 : 1) : keyOf(a) < keyOf(b) ? -1 : 1,
      );
      return expectData(`{ rows: ${plural(model)}(orderBy: {${field}: {${isList ? '_count' : 'id'}: asc}}) { id } }`, {
        rows: sorted.map((row) => ({ id: row.id })),
      });
    });
  });

  test('searches', async () => {
    const rows = (['Post', 'Comment', 'Job'] as const).flatMap((model) =>
      readable(model).filter((row) => row[LABEL[model]].includes('d')),
    );
    await expectData('{ search(text: "d") { ... on Node { id } } }', { search: inOrder(rows).reverse() });
  });

  test("reads no email but their own, or an admin everyone's", () =>
    expectData('{ users { email } }', {
      users: readable('User').map(({ name, email }) => ({ email: [name, 'admin'].includes(viewer) ? email : null })),
    }));

  test.each([
    'user(where: {email: "owner@example.com"}) { id }',
    'users(where: {NOT: {email: {startsWith: "o"}}}) { id }',
    'users(cursor: {email: "owner@example.com"}) { id }',
    'users(distinct: email) { id }',
    'usersConnection(orderBy: {email: asc}) { totalCount }',
    'usersAggregate { _max { email } }',
    'usersGroupBy(by: email) { _count }',
    'usersGroupBy(by: id) { _min { email } }',
    'comments(orderBy: {post: {author: {email: desc}}}) { id }',
    'tags(take: 0) { postsCount(where: {author: {is: {email: {contains: "@"}}}}) }',
  ])('may ask for %s only as an admin', async (field) => {
    expect(codeOf(await ask(viewer, `{ ${field} }`))).toBe(viewer === 'admin' ? undefined : 'FORBIDDEN');
  });
});

test('these tests know every model and relation of the schema', () => {
  const types = schema.getPossibleTypes(schema.getType('Node') as GraphQLInterfaceType);
  const relations = types.flatMap((type) =>
    Object.values(type.getFields())
      .filter((field) => types.some((target) => target === getNamedType(field.type)))
      .map((field) => `${type.name}.${field.name}`),
  );
  expect(new Set(types.map(({ name }) => name))).toEqual(new Set(MODELS));
  expect(new Set(relations)).toEqual(new Set(Object.keys(RELATIONS)));
});

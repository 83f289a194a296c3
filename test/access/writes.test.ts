import { isDeepStrictEqual } from 'node:util';
import { getNamedType, type GraphQLInputObjectType } from 'graphql';
import { cellsOf, RELATIONS, schema } from './support/relations';
import { byId, byLabel, FRESH, nestedCase, rootCase, type WriteCase } from './support/write-cases';
import { NESTED_WRITES, ROOT_WRITES } from './support/write-table';
import { add, codeOf, id, MODELS, peopledWorld, useWorld, VIEWERS, type Model, type World } from './support/world';

const { load, snapshot, ask } = useWorld();

const REFUSALS: Record<string, string> = { UNAUTHENTICATED: '401', FORBIDDEN: '403', NOT_FOUND: '404' };
const words = (cell: string) => cell.split(' ');

const rootRows = cellsOf(ROOT_WRITES).flatMap(([models, operations, state, ...expected]) =>
  words(models).flatMap((model) =>
    words(operations).map((operation) => ({ model: model as Model, operation, state, expected })),
  ),
);
const nestedRows = cellsOf(NESTED_WRITES).flatMap(([relations, parents, operations, state, ...expected]) =>
  words(relations).flatMap((relation) =>
    words(parents).flatMap((parent) =>
      words(operations).map((operation) => ({ relation, parent, operation, state, expected })),
    ),
  ),
);

/** A world in the order that a snapshot of it need not share. */
function sorted(world: World) {
  const key = (row: Record<string, string>) => row.id ?? row.A + row.B;
  return Object.entries(world)
    .map(([table, rows]) => [table, rows.toSorted((a, b) => key(a).localeCompare(key(b)))] as const)
    .sort(([a], [b]) => a.localeCompare(b));
}

let stored: unknown;

/** Runs a case, and says in the table's words what came of it. */
async function outcomeOf(viewer: string, { world, mutation, model, rowId, isDone }: WriteCase) {
  const before = JSON.parse(JSON.stringify(sorted(world)));
  if (!isDeepStrictEqual(stored, before)) await load(world);
  const answer = await ask(viewer, `mutation { ${mutation} }`);
  const after = await snapshot();
  stored = JSON.parse(JSON.stringify(sorted(after)));

  const code = codeOf(answer);
  if (code && !isDeepStrictEqual(stored, before)) return `${code}, but the database changed`;
  if (code) return REFUSALS[code] ?? `${code}: ${answer.errors![0].message}`;
  if (isDone(after)) return 'done';
  if (!isDeepStrictEqual({ ...byId(after, model, rowId) }, { ...byId(world, model, rowId) })) return 'wrong effect';
  return byLabel(after, model, FRESH) ? 'created' : 'skipped';
}

async function expectOutcomes(expected: string[], caseFor: (user: string) => WriteCase) {
  const outcomes: Record<string, string> = {};
  for (const viewer of VIEWERS) {
    outcomes[viewer] = await outcomeOf(viewer, caseFor(viewer === 'anonymous' ? 'other' : viewer));
  }
  expect(outcomes).toEqual(Object.fromEntries(VIEWERS.map((viewer, index) => [viewer, expected[index]])));
}

describe('at the root', () => {
  test.each(rootRows)('$operation of a $state $model', ({ model, operation, state, expected }) =>
    expectOutcomes(expected, (user) => rootCase(model, operation, state, user)),
  );
});

describe('nested', () => {
  test.each(nestedRows)('$relation in $parent: $operation of a $state row', (row) =>
    expectOutcomes(row.expected, (user) => nestedCase(row, user)),
  );
});

describe.each(Object.values(RELATIONS))('$model . $field', ({ model, field, target, isList }) => {
  const relation = `${model}.${field}`;
  const operations = nestedOperations(model, 'Update', field);
  const run = (viewer: string, user: string, operation: string, isUnlinked = false) =>
    outcomeOf(viewer, nestedCase({ relation, parent: 'update', operation, state: 'public', isUnlinked }, user));

  test("no operation is open below another's row", async () => {
    for (const operation of operations) {
      expect([operation, await run('other', 'owner', operation)]).toEqual([operation, '403']);
    }
  });

  if (!isList) return;
  test(`even an admin does not reach a ${target} that is not linked`, async () => {
    const expected = { update: '404', delete: '404', updateMany: 'skipped', deleteMany: 'skipped', upsert: 'created' };
    for (const [operation, outcome] of Object.entries({ ...expected, disconnect: 'skipped' })) {
      if (!operations.includes(operation)) continue;
      expect([operation, await run('admin', 'admin', operation, true)]).toEqual([operation, outcome]);
    }
  });
});

describe('beyond the table', () => {
  const me = `where: {id: "${id('other')}"}`;
  const at = (name: string) => `{id: "${id(name)}"}`;
  const promote = '{role: ADMIN}';

  test.each([
    ['a role', `updateOneUser(${me}, data: ${promote}) { id }`],
    ['a role in bulk', `updateManyUser(where: {role: {equals: MEMBER}}, data: ${promote}) { count }`],
    ['a role by upsert', `upsertOneUser(${me}, create: {email: "a@b.c"}, update: ${promote}) { id }`],
    ['a role through a relation', `updateOnePost(where: ${at('mine')}, data: {author: {update: ${promote}}}) { id }`],
    ["another's selection in createJob", `createJob(connectSelections: "${id('question')}") { id }`],
    [
      "a link to another's job, three levels down",
      `updateOneUser(${me}, data: {posts: {create: {title: "x", tags: {create: {name: "x", jobs: {connect: ${at('job')}}}}}}}) { id }`,
    ],
    [
      "a comment in another's name, below a new post",
      `createOnePost(data: {title: "x", comments: {create: [{body: "x"}, {body: "y", author: {connect: ${at('owner')}}}]}}) { id }`,
    ],
    [
      "a comment in another's name, in a batch that is not atomic",
      `createManyComment(atomic: false, data: {body: "x", post: {create: {title: "x"}}, author: {connect: ${at('owner')}}}) { id }`,
    ],
    [
      "a new selection of one's own on another's job",
      `updateOneUser(${me}, data: {selections: {create: {question: "x", job: {connect: ${at('job')}}}}}) { id }`,
    ],
  ])('a member is refused %s', async (_, mutation) => {
    const world = peopledWorld();
    add(world, 'Post', 'mine', { authorId: id('other') });
    add(world, 'Job', 'job', { ownerId: id('owner') });
    add(world, 'Selection', 'question', { ownerId: id('owner'), jobId: id('job') });
    expect(await outcomeOf('other', { world, mutation, model: 'User', rowId: '', isDone: () => true })).toBe('403');
  });
});

function inputFields(type: unknown) {
  return (getNamedType(type as GraphQLInputObjectType) as GraphQLInputObjectType).getFields();
}

function nestedOperations(model: string, parent: 'Create' | 'Update', field: string) {
  return Object.keys(inputFields(inputFields(schema.getType(`${model}${parent}Input`))[field].type));
}

describe('the table covers the schema', () => {
  const mutations = Object.keys(schema.getMutationType()!.getFields());

  test('every mutation', () => {
    const handWritten = [
      'createJob',
      'signUp',
      'signIn',
      'signOut',
      'changePassword',
      'requestPasswordReset',
      'resetPassword',
    ];
    const covered = rootRows.map(({ operation, model }) => operation + model);
    expect(new Set([...covered, ...handWritten])).toEqual(new Set(mutations));
  });

  test('every nested operation of every relation', () => {
    const offered = MODELS.flatMap((model) =>
      (['Create', 'Update'] as const).flatMap((parent) =>
        Object.values(inputFields(schema.getType(`${model}${parent}Input`)))
          .filter(({ type }) => getNamedType(type).name.includes('Nested'))
          .flatMap(({ name }) =>
            nestedOperations(model, parent, name).map((op) => `${model}.${name} ${parent.toLowerCase()} ${op}`),
          ),
      ),
    );
    const covered = nestedRows.map((row) => `${row.relation} ${row.parent} ${row.operation.replace('unset', 'set')}`);
    expect(new Set(covered)).toEqual(new Set(offered));
  });

  test('deeper levels have no nested inputs of their own', () => {
    const nestedTypes = Object.keys(schema.getTypeMap()).filter((name) => name.includes('Nested'));
    expect(nestedTypes).toHaveLength(2 * Object.keys(RELATIONS).length);
  });
});

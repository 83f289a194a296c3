import { z } from 'zod';
import { pathsOf, snapshot } from '../support/content';
import { changeModel } from '../support/parts';
import { useTestServer, type TestUser } from '../support/server';

changeModel('Job', () => ({
  constraints: [
    {
      where: { OR: [{ example: { not: null } }, { meta: { not: null } }, { status: 'DRAFT' }] },
      field: 'example',
      message: 'Give an example or meta.',
    },
  ],
}));
changeModel('Selection', ({ validation }) => ({
  validation: {
    ...validation,
    position: (viewer) =>
      z
        .int()
        .min(0)
        .max(viewer?.role === 'ADMIN' ? 1_000 : 10),
  },
}));

const server = useTestServer();
let kim: TestUser;
let admin: TestUser;

beforeAll(async () => {
  kim = await server.signUp('Kim');
  admin = await server.signUp('Admin', 'ADMIN');
});

async function refusal(mutation: string, user = kim) {
  const before = await snapshot(server);
  const error = await server.error(mutation, {}, user.token);
  expect(await snapshot(server)).toEqual(before);
  return error;
}

test('every problem comes back at once, with its path', async () => {
  const error = await refusal(`mutation { createOneJob(data: {
    title: " ", status: OPEN
    selections: {create: [{question: "fine"}, {question: "a\\u0000"}, {question: "", position: -1}]}
    tags: {connectOrCreate: {where: {id: "x"}, create: {name: "\\t", posts: {create: {title: "t", comments: {create: {body: ""}}}}}}}
  }) { id } }`);
  const tag = ['data', 'tags', 'connectOrCreate', 0];
  expect(error.code).toBe('BAD_USER_INPUT');
  expect(pathsOf(error)).toEqual([
    ['data', 'title'],
    ['data', 'selections', 'create', 1, 'question'],
    ['data', 'selections', 'create', 2, 'question'],
    ['data', 'selections', 'create', 2, 'position'],
    [...tag, 'where', 'id'],
    [...tag, 'create', 'name'],
    [...tag, 'create', 'posts', 'create', 0, 'comments', 'create', 0, 'body'],
    ['data', 'example'],
  ]);
  expect(error.message).toMatch(/^data\.title: This cannot be blank\. .* \(5 more in validationErrors\)$/);
});

test('it applies wherever the field is written', async () => {
  const { id } = await server.prisma.post.create({ data: { title: 't', authorId: kim.id } });
  const user = (posts: string) => `updateOneUser(where: {id: "${kim.id}"}, data: {posts: ${posts}}) { id }`;
  for (const field of [
    `updateOnePost(where: {id: "${id}"}, data: {title: ""}) { id }`,
    `upsertOnePost(where: {id: "${id}"}, create: {title: ""}, update: {}) { id }`,
    `updateManyPost(where: {id: {equals: "${id}"}}, data: {title: ""}) { count }`,
    'createManyPost(data: [{title: "fine"}, {title: ""}]) { id }',
    user(`{update: {where: {id: "${id}"}, data: {title: ""}}}`),
    user('{updateMany: {where: {}, data: {title: ""}}}'),
    user(`{upsert: {where: {id: "${id}"}, create: {title: "t"}, update: {title: ""}}}`),
  ]) {
    expect((await refusal(`mutation { ${field} }`)).message).toMatch(/\.title: This cannot be blank\.$/);
  }
});

test('steps run in the order declared', async () => {
  const create = (name: string) =>
    server.request('mutation($name: String!) { createOneTag(data: {name: $name}) { name } }', { name }, kim.token);
  expect((await create(`  ${'a'.repeat(100)}  `)).data).toEqual({ createOneTag: { name: 'a'.repeat(100) } });
  expect((await create('a'.repeat(101))).errors![0]!.message).toBe('data.name: At most 100 characters.');
});

test('a validator can read the viewer', async () => {
  const mutation = 'mutation { createOneSelection(data: {question: "q", position: 50}) { position } }';
  expect(pathsOf(await refusal(mutation))).toEqual([['data', 'position']]);
  expect(await server.data(mutation, {}, admin.token)).toEqual({ createOneSelection: { position: 50 } });
});

test('the result of an increment is validated', async () => {
  const { id } = await server.prisma.selection.create({ data: { question: 'q', position: 9, ownerId: kim.id } });
  const raise = `mutation { updateManySelection(where: {id: {equals: "${id}"}}, data: {position: {increment: 1}}) { count } }`;
  await server.data(raise, {}, kim.token);
  expect(pathsOf(await refusal(raise))).toEqual([['data', 'position']]);
});

test('a rule that spans fields looks at the stored row', async () => {
  const { id } = await server.prisma.job.create({ data: { status: 'OPEN', example: 'e', meta: 1, ownerId: kim.id } });
  const update = (data: string) => `mutation { updateOneJob(where: {id: "${id}"}, data: ${data}) { id } }`;
  await server.data(update('{meta: null}'), {}, kim.token);
  expect((await refusal(update('{example: null}'))).message).toBe('data.example: Give an example or meta.');
  expect(
    (await refusal(`mutation { updateManyJob(where: {id: {equals: "${id}"}}, data: {example: null}) { count } }`)).code,
  ).toBe('BAD_USER_INPUT');
  await server.data(update('{example: null, status: DRAFT}'), {}, kim.token);
});

test('a taken unique value is CONFLICT and names its field', async () => {
  await server.prisma.tag.create({ data: { name: 'taken' } });
  const nested = await refusal(
    'mutation { createOnePost(data: {title: "t", tags: {create: [{name: "free"}, {name: " taken"}]}}) { id } }',
  );
  expect(nested).toMatchObject({
    code: 'CONFLICT',
    validationErrors: [{ path: ['data', 'tags', 'create', 1, 'name'], message: 'Another Tag has this name.' }],
  });
  expect(pathsOf(await refusal('mutation { createManyTag(data: [{name: "twice"}, {name: "twice"}]) { id } }'))).toEqual(
    [['data', 1, 'name']],
  );
  const updated = await refusal(
    `mutation { updateOneUser(where: {id: "${kim.id}"}, data: {email: "${admin.email.toUpperCase()}"}) { id } }`,
  );
  expect(updated).toMatchObject({ code: 'CONFLICT', validationErrors: [{ path: ['data', 'email'] }] });
});

test('limits show in the descriptions', async () => {
  const { __type } = await server.data('{ __type(name: "SelectionCreateInput") { inputFields { description } } }');
  expect(__type.inputFields.slice(0, 2)).toEqual([
    { description: 'What applicants are asked. Not blank. At most 2000 characters.' },
    { description: "The question's place among those of its job. No less than 0. No more than 10." },
  ]);
});

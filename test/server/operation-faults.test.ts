import { buildSchema } from 'graphql';
import { queryField, subscriptionField } from 'nexus';
import { DEFAULT_LIMITS } from '../../src/base/limits';
import { Operations } from '../../src/server/document/operations';
import { addToSchema } from '../support/parts';
import { PATHS, useEveryPath } from './every-path';
import { post, until } from './harness';
import { connect } from './socket';

const neverEnding = {
  next: () => new Promise(() => {}),
  return: () => Promise.reject(new Error('Cannot stop')),
  [Symbol.asyncIterator]: () => neverEnding,
};

addToSchema(
  queryField('notJson', { type: 'JSON', resolve: () => ({ big: 1n }) }),
  subscriptionField('notAStream', { type: 'Int', subscribe: () => 1 as never, resolve: () => 1 }),
  subscriptionField('unstoppable', { type: 'Int', subscribe: () => neverEnding as never, resolve: () => 1 }),
);
const { servers, member, ask } = useEveryPath();

test.each([
  ['skip', 'subscription { activity @skip(if: true) { __typename } }'],
  ['include', 'subscription { activity @include(if: false) { __typename } }'],
  ['include', 'subscription($s: Boolean!) { activity @include(if: $s) { __typename } }'],
  ['skip', 'subscription($s: Boolean = false) { activity @include(if: true) @skip(if: $s) { __typename } }'],
  ['skip', 'subscription { activity @skip { __typename } }'],
  ['skip', 'subscription { __typename @skip(if: true) }'],
  ['include', 'subscription($s: Boolean!) { activity { __typename } __typename @include(if: $s) }'],
  ['skip', 'subscription { ... @skip(if: true) { activity { __typename } } }'],
  ['skip', 'subscription($s: Boolean!) { ...F @skip(if: $s) } fragment F on Subscription { activity { __typename } }'],
  ['skip', 'subscription { ...F } fragment F on Subscription { ... { activity @skip(if: true) { __typename } } }'],
])('@%s is refused in %s', async (name, query) => {
  expect((await ask(query, '{"s": true}')).errors).toEqual([
    {
      message: `A subscription cannot use "@${name}" at its top level. Move it to a field inside.`,
      locations: [{ line: 1, column: query.lastIndexOf('@') + 1 }],
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    },
  ]);
});

test('a subscription may have conditions below its root, and ones that do nothing at it', async () => {
  const client = await connect(servers.apollo.url);
  const id = await client.subscribe(`subscription($s: Boolean = true) {
    activity @skip(if: false) @include(if: true) { __typename @skip(if: $s) ... on PostPublished { post { title } } }
  }`);
  await servers.apollo.ask(
    'mutation { createOnePost(data: { title: "a", published: true }) { id } }',
    {},
    member.token,
  );
  expect(await client.next(id)).toEqual({ data: { activity: { post: { title: 'a' } } } });
});

test.each(['mutation', 'subscription'])('a %s is invalid for a schema that has none', (type) => {
  const operations = new Operations(buildSchema('type Query { a: Int }'), DEFAULT_LIMITS);
  expect(() => operations.allIn(`${type} { a }`)).toThrow(
    expect.objectContaining({ code: 'GRAPHQL_VALIDATION_FAILED', message: `This API has no ${type}s.` }),
  );
});

describe("a fault in the project's code ends one operation, and not the socket", () => {
  async function expectAlone(path: (typeof PATHS)[number], request: object) {
    const client = await connect(servers[path].url);
    const { errors } = await client.ask(request);
    expect(errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
    expect(JSON.stringify(errors)).not.toContain('secret');
    const { requestId } = errors[0].extensions;
    expect(servers[path].logs).toContainEqual(expect.objectContaining({ requestId, level: 'error' }));
    expect(await client.ask({ query: '{ __typename }' })).toEqual({ data: { __typename: 'Query' } });
  }

  test.each(['{ notJson }', 'subscription { notAStream }'])('%s', async (query) => {
    for (const path of PATHS) await expectAlone(path, { query });
  });

  test.each(['FailAtStart', 'FailAtEnd'])('a plugin told to %s', (operationName) =>
    expectAlone('plugin', { query: `query ${operationName} { tagsCount }`, operationName }),
  );

  test('a stream that fails when it is cancelled', async () => {
    const client = await connect(servers.apollo.url);
    client.send({ id: await client.subscribe('subscription { unstoppable }'), type: 'complete' });
    await until(() => servers.apollo.logs.some(({ err }) => err?.message === 'Cannot stop'));
    expect(await client.ask({ query: '{ __typename }' })).toEqual({ data: { __typename: 'Query' } });
  });
});

describe('over HTTP', () => {
  const order = (operationName: string) =>
    post(servers.plugin.url, { query: `query ${operationName} { tagsCount }`, operationName }, { 'x-mine': 'yes' });

  test('a plugin reads the request, and changes the status, the headers and the result', async () => {
    const { status, headers, text } = await order('Decorate');
    expect([status, headers.get('cache-control')]).toEqual([203, 'private, no-transform']);
    expect(JSON.parse(text)).toEqual({ data: { tagsCount: 0 }, extensions: { seen: [200, 'POST', 'yes'] } });
  });

  test.each(['FailAtStart', 'FailAtEnd'])('a plugin told to %s gives a masked 500', async (name) => {
    const answer = await order(name);
    expect(answer).toMatchObject({ status: 500, code: 'INTERNAL_SERVER_ERROR' });
    expect(answer.text).not.toContain('secret');
  });

  test("a plugin's HttpQueryError keeps its status, headers and message", async () => {
    const { status, headers, errors } = await order('Throttle');
    expect([status, headers.get('retry-after'), errors[0].message]).toEqual([429, '5', 'Slow down.']);
  });
});

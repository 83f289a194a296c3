import { HEARTBEAT_MS, OPERATIONS_PER_SOCKET } from '../../src/server/socket/protocol';
import { post, until, useDatabase, type Served } from './harness';
import { DOCUMENT_LIMITS } from './limit-requests';
import { connect } from './socket';

const harness = useDatabase();
const POSTS = 'subscription { activity { ... on PostPublished { post { title } } } }';
const PUBLISH =
  'mutation($title: String!, $content: String) { createOnePost(data: { title: $title, content: $content, published: true }) { id } }';
let server: Served;
let token: string;
beforeAll(async () => {
  server = await harness.serve({ CORS_ORIGINS: 'https://app.example.com' });
  ({ token } = await harness.member());
});

test('a subscriber gets events until it completes', async () => {
  const client = await connect(server.url);
  const [stopped, running] = [await client.subscribe(POSTS), await client.subscribe(POSTS)];
  await server.ask(PUBLISH, { title: 'One' }, token);
  expect(await client.next(stopped)).toEqual({ data: { activity: { post: { title: 'One' } } } });
  client.send({ id: stopped, type: 'complete' });
  await server.ask(PUBLISH, { title: 'Two' }, token);
  await client.next(running);
  expect(await client.next(running)).toEqual({ data: { activity: { post: { title: 'Two' } } } });
  expect(client.messages.filter(({ id }) => id === stopped)).toEqual([]);
});

test('results, errors and limits are those of HTTP', async () => {
  const client = await connect(server.url);
  const requests = [
    ...Array(4).fill({
      query: 'query($w: TagWhereInput) { tags(where: $w) { id } }',
      variables: { w: { __typename: 'A' } },
    }),
    { query: '{ titel }' },
    { query: '{' },
    { query: '{ posts(take: 5000) { id } }' },
    { query: 'query($n: Int) { posts(take: $n) { id } }', variables: { n: 'x' } },
    { query: 'mutation { createOneTag(data: { name: "a" }) { id } }' },
    ...DOCUMENT_LIMITS.slice(1).flatMap(([, , limit, make]) => [make(limit), make(limit + 1)]),
  ];
  for (const request of requests) {
    expect(await client.ask(request)).toEqual(JSON.parse((await post(server.url, request)).text));
  }
});

test('a bad argument is refused when subscribing', async () => {
  const query = 'subscription { activity { ... on PostPublished { post { comments(take: 5000) { id } } } } }';
  expect((await (await connect(server.url)).ask({ query })).errors[0].extensions.limit).toBe('MAX_TAKE');
});

test.each([
  ['is over the limit on a body', ' '.repeat(5 * 1024 * 1024 + 1), 1009],
  ['is not JSON', 'hello', 4400],
  ['is too deep to be echoed', `{"type":"ping","payload":{"a":${'['.repeat(30_000)}${']'.repeat(30_000)}}}`, 4400],
  ['is nothing but brackets', '['.repeat(1_000_000), 1009],
])('a message that %s closes the socket', async (_, message, code) => {
  const client = await connect(server.url);
  client.socket.send(message);
  expect(await client.closed).toBe(code);
});

test('a socket holds a bounded number of subscriptions', async () => {
  const client = await connect(server.url);
  const ids = Array.from({ length: OPERATIONS_PER_SOCKET + 1 }, () => client.start({ query: POSTS }));
  expect((await client.next(ids.at(-1)!)).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  client.send({ id: ids[0], type: 'complete' });
  expect(await client.ask({ query: '{ __typename }' })).toEqual({ data: { __typename: 'Query' } });
  expect(client.messages.filter(({ type }) => type === 'error')).toEqual([]);
  client.socket.close();
});

test('reusing the id of a subscription that is still starting does not get round the bound', async () => {
  const client = await connect(server.url);
  await until(() => {
    for (let count = 0; count < 10; count++) {
      client.send({ id: 'same', type: 'complete' });
      client.send({ id: 'same', type: 'subscribe', payload: { query: POSTS } });
    }
    return client.messages.some(({ type }) => type === 'error');
  });
  expect((await client.next('same')).errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  client.socket.close();
});

test('a page on another origin connects only if it is allowed', async () => {
  await expect(connect(server.url, undefined, { origin: 'https://example.org' })).rejects.toThrow('403');
  for (const origin of ['https://app.example.com', server.origin]) {
    expect((await connect(server.url, undefined, { origin })).messages).toEqual([{ type: 'connection_ack' }]);
  }
});

test('a bad token cannot connect', async () => {
  expect(await (await connect(server.url, 'nonsense')).closed).toBe(4403);
});

test('a revoked token is told so at the next event, and disconnected', async () => {
  const leaver = await harness.member();
  const client = await connect(server.url, leaver.token);
  const id = await client.subscribe(POSTS);
  await server.ask('mutation { signOut }', {}, leaver.token);
  await server.ask(PUBLISH, { title: 'Not for them' }, token);
  expect(await client.next(id)).toMatchObject({ errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] });
  expect(await client.closed).toBe(4403);
});

test('the heartbeat drops a quiet socket whose token is revoked, and one that answers no ping', async () => {
  const leaver = await harness.member();
  const intervals = jest.spyOn(global, 'setInterval');
  const [revoked, dead] = [
    await connect(server.url, leaver.token),
    await connect(server.url, undefined, { autoPong: false }),
  ];
  const [beatRevoked, beatDead] = intervals.mock.calls
    .filter(([, ms]) => ms === HEARTBEAT_MS)
    .map(([beat]) => beat as () => void);
  intervals.mockRestore();

  await server.ask('mutation { signOut }', {}, leaver.token);
  [beatRevoked, beatDead, beatDead].forEach((beat) => beat());
  expect([await revoked.closed, await dead.closed]).toEqual([4403, 1006]);
});

test('a reader that falls behind is disconnected, and others go on', async () => {
  const tight = await harness.serve({ MAX_RESPONSE_BYTES: '2000000' });
  const [slow, quick] = [await connect(tight.url), await connect(tight.url)];
  const fields = Array.from({ length: 8 }, (_, index) => `a${index}: content`).join(' ');
  await slow.subscribe(`subscription { activity { ... on PostPublished { post { ${fields} } } } }`);
  const id = await quick.subscribe(POSTS);
  slow.socket.pause();

  await until(async () => {
    await tight.ask(PUBLISH, { title: 'Large', content: 'x'.repeat(200_000) }, token);
    expect((await quick.next(id)).data.activity.post.title).toBe('Large');
    return tight.logs.some(({ msg }) => msg === 'disconnected a slow reader');
  });
  slow.socket.resume();
  expect(await slow.closed).toBe(1006);
});

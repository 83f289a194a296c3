import fc from 'fast-check';
import { GraphQLError, locatedError } from 'graphql';
import { TrellisError } from '../../src/base/errors';
import { DEFAULT_LIMITS } from '../../src/base/limits';
import { formatErrors } from '../../src/server/errors';
import { post, useDatabase, type Served } from './harness';

const harness = useDatabase();
const CREATE = 'mutation($input: PostCreateInput!) { createOnePost(data: $input) { title meta } }';
const INT = 'Expected a whole number from -2147483648 to 2147483647.';
let server: Served;
let token: string;
beforeAll(async () => {
  server = await harness.serve();
  ({ token } = await harness.member());
});

test('every problem in the variables is listed, under the name of the argument', async () => {
  const input = { published: 'yes', colour: 'red', comments: { create: [{ body: 'a' }, { body: 7 }] } };
  const answer = await server.ask(CREATE, { input }, token);
  expect(answer.code).toBe('BAD_USER_INPUT');
  expect(answer.problems).toEqual([
    { path: ['data', 'published'], message: 'Expected true or false.' },
    { path: ['data', 'colour'], message: 'PostCreateInput has no such field.' },
    { path: ['data', 'comments', 'create', 1, 'body'], message: 'Expected text.' },
    { path: ['data', 'title'], message: 'A value is required.' },
  ]);
});

test.each([
  ['an Int literal that overflows', '{ posts(take: 2147483648) { id } }', {}, ['take'], INT],
  ['an Int variable that overflows', 'query($n: Int) { posts(take: $n) { id } }', { n: 2 ** 31 }, ['take'], INT],
  [
    'an unknown enum literal',
    '{ posts(orderBy: { title: up }) { id } }',
    {},
    ['orderBy', 0, 'title'],
    expect.stringContaining('Expected one of asc, desc'),
  ],
  [
    'a variable inside a literal in a fragment',
    'query($t: String) { ...F } fragment F on Query { posts(where: { OR: [{}, { title: { equals: $t } }] }) { id } }',
    { t: {} },
    ['where', 'OR', 1, 'title', 'equals'],
    'Expected text.',
  ],
  [
    'a missing variable',
    'query($e: String!) { emailExists(email: $e) }',
    {},
    ['email'],
    'The variable $e is required.',
  ],
  [
    'null over a default',
    'query($e: String = "a") { emailExists(email: $e) }',
    { e: null },
    ['email'],
    'A value is required.',
  ],
  [
    'null for a directive',
    'query($s: Boolean = true) { postsCount @skip(if: $s) }',
    { s: null },
    ['if'],
    'A value is required.',
  ],
])('%s is BAD_USER_INPUT with a path', async (_, query, variables, path, message) => {
  expect(await server.ask(query, variables)).toMatchObject({ code: 'BAD_USER_INPUT', problems: [{ path, message }] });
});

test('a variable named like a property of every object can be left out', async () => {
  const query =
    'query($constructor: String, $__proto__: Int) { posts(take: $__proto__, where: { title: { equals: $constructor } }) { id } }';
  for (let run = 0; run < 4; run++) expect((await server.ask(query)).errors).toBeUndefined();
});

test('messages echo neither passwords nor long values, and nor does the log', async () => {
  const long = 'x'.repeat(100_000);
  const answers = [
    await server.ask('mutation($p: String!) { signIn(email: "a@b.c", password: $p) { token } }', { p: 19840404 }),
    await server.ask('mutation { signIn(email: "a@b.c", password: 19840404) { token } }'),
    await server.ask('mutation { signIn(email: "a@b.c", password "19840404") { token } }'),
    await server.ask('mutation { createOneUser(data: "19840404") { id } }'),
    await server.ask(CREATE, { input: { [long]: long, published: long } }),
    await server.ask(`{ posts(orderBy: { title: "${long}" }) { id } }`),
    await server.ask(`{ ${long} }`),
    await post(server.url, { query: '{ me { id } }', operationName: long }),
  ];
  for (const { text, errors } of answers) {
    expect(errors).toHaveLength(1);
    expect(text).not.toContain('19840404');
    expect(text.length).toBeLessThan(1_000);
  }
  expect(JSON.stringify(server.logs)).not.toContain('19840404');
});

test("a bad document has Apollo's code and a location", async () => {
  expect((await server.ask('{\n  posts {')).errors).toEqual([
    {
      message: 'Syntax Error: Expected Name, found <EOF>.',
      locations: [{ line: 2, column: 10 }],
      extensions: { code: 'GRAPHQL_PARSE_FAILED' },
    },
  ]);
  expect((await server.ask('{\n  posts {\n    titel\n  }\n}')).errors).toEqual([
    {
      message: 'Cannot query field "titel" on type "Post". Did you mean "title"?',
      locations: [{ line: 3, column: 5 }],
      extensions: { code: 'GRAPHQL_VALIDATION_FAILED' },
    },
  ]);
  for (const query of [
    '{ ...A } fragment A on Query { ...A }',
    '{ ...Missing }',
    'type A { a: Int }',
    'query($a: Post) { me { id } }',
  ]) {
    expect((await server.ask(query)).code).toBe('GRAPHQL_VALIDATION_FAILED');
  }
});

test('__typename is dropped from input objects, and is data in a JSON value', async () => {
  const meta = { __typename: 'Kept', list: [{ __typename: 'Too' }] };
  const input = { __typename: 'Post', title: 'a', meta, comments: { create: [{ __typename: 'Comment', body: 'b' }] } };
  expect((await server.ask(CREATE, { input }, token)).data).toEqual({ createOnePost: { title: 'a', meta } });
  const literal = `mutation { createOnePost(data: { __typename: "Post", title: "a",
    meta: { __typename: "Kept", list: [{ __typename: "Too" }] },
    comments: { create: { __typename: "Comment", body: "b" } } }) { title meta } }`;
  expect((await server.ask(literal, {}, token)).data).toEqual({ createOnePost: { title: 'a', meta } });
});

test('an unexpected failure is masked, and logged under the request id', async () => {
  const { prisma } = harness.database;
  await prisma.$executeRawUnsafe('ALTER TABLE "Tag" RENAME TO "Away"');
  const { errors, headers, text } = await server.ask('{ tags { name } }');
  await prisma.$executeRawUnsafe('ALTER TABLE "Away" RENAME TO "Tag"');
  const requestId = headers.get('x-request-id');
  expect(errors).toMatchObject([{ path: ['tags'], extensions: { code: 'INTERNAL_SERVER_ERROR', requestId } }]);
  expect(text).not.toMatch(/[Pp]risma|Tag|\.ts/);
  const logged = server.logs.filter(({ level }) => level === 'error');
  expect(logged).toMatchObject([{ requestId, err: { message: expect.stringContaining('does not exist') } }]);
});

test('one failure is sent once for each field, however many rows share it', () => {
  const shared = new TrellisError('UNAVAILABLE', 'Busy.');
  const onUnexpected = jest.fn();
  const errors = Array.from({ length: 3_000 }, (_, row) => [
    locatedError(shared, undefined, ['posts', row, 'author']),
    locatedError(shared, undefined, ['posts', row, 'tags']),
    locatedError(new GraphQLError('A bug.'), undefined, ['posts', row, 'title']),
  ]).flat();
  const formatted = formatErrors(errors, { limits: DEFAULT_LIMITS, requestId: 'id', onUnexpected });
  expect(formatted.map(({ path }) => path!.join('.'))).toEqual(['posts.0.author', 'posts.0.tags', 'posts.0.title']);
  expect(onUnexpected).toHaveBeenCalledTimes(1);
});

test('no body, document or variable is an internal error', async () => {
  const words =
    '{ } { } ( ) [ ] : $v ... on @skip if posts id where title Post query fragment F 1e999 null "a" = ! __typename __proto__';
  const soup = fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 14 }).map((parts) => parts.join(' '));
  const names = fc.constantFrom(
    ...'AND NOT title in meta createdAt gt author is id __proto__ constructor toJSON __typename'.split(' '),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, fc.jsonValue({ maxDepth: 1 }), fc.dictionary(names, tie('value'), { maxKeys: 2 })),
  }));
  const body = fc.oneof(
    fc.record({ query: soup }),
    fc.record({ query: soup.map((part) => `query($v: Int) { posts(where: ${part}) { id } }`) }),
    fc.record({
      query: fc.constant('query($v: PostWhereInput) { posts(where: $v) { id } }'),
      variables: fc.record({ v: value }),
    }),
    fc.dictionary(fc.constantFrom('query', 'variables', 'operationName', 'extensions'), value),
  );
  await fc.assert(
    fc.asyncProperty(body, async (sent) => {
      const { status, text } = await post(server.url, sent);
      expect(status).toBeLessThan(500);
      expect(text).not.toContain('INTERNAL_SERVER_ERROR');
    }),
    { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 400) },
  );
});

import { Client } from 'pg';
import { serverUrl } from '../support/database';
import { eventually } from '../support/eventually';
import { add, codeOf, id, peopledWorld, useWorld } from './support/world';

const where = (name: string) => `{id: "${id(name)}"}`;
const matching = (name: string) => `{id: {equals: "${id(name)}"}}`;
const set = (table: string, name: string, change: string) => `UPDATE "${table}" SET ${change} WHERE id = '${id(name)}'`;
const toOther = (key: string) => `"${key}" = '${id('other')}'`;

// The embedded database has one connection, so nothing can overlap there.
(serverUrl ? describe : describe.skip)('a write that is overtaken by a change of rights', () => {
  const { server, load, snapshot, ask } = useWorld();
  let rival: Client;

  beforeAll(async () => {
    rival = new Client(server.env.DATABASE_URL);
    // Dropping the database ends this connection.
    rival.on('error', () => {});
    await rival.connect();
  });

  beforeEach(async () => {
    const world = peopledWorld();
    const [authorId, ownerId] = [id('owner'), id('owner')];
    add(world, 'Tag', 'tag');
    add(world, 'Post', 'post', { authorId });
    add(world, 'Post', 'draft', { authorId, published: false });
    add(world, 'Post', 'foreign post', { authorId: id('stranger') });
    add(world, 'Comment', 'comment', { authorId, postId: id('post') });
    add(world, 'Comment', 'reply', { authorId: id('other'), postId: id('post') });
    add(world, 'Job', 'job', { ownerId, status: 'CLOSED' });
    add(world, 'Selection', 'attached', { ownerId, jobId: id('job') });
    add(world, 'Selection', 'banked', { ownerId });
    await load(world);
  });

  /** The owner's mutation starts with its rights intact, waits for the rival's locks, and goes on after its commit. */
  async function overtake(statements: string[], mutation: string) {
    await rival.query(['BEGIN', ...statements].join(';'));
    const answer = ask('owner', `mutation { result: ${mutation} }`);
    try {
      await eventually(async () => {
        const waiting = 'SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))';
        expect((await rival.query(waiting)).rowCount).toBeGreaterThan(0);
      }, 8_000);
    } finally {
      await rival.query('COMMIT');
    }
    return { answer: await answer, after: await snapshot() };
  }

  /** The database as the rival alone leaves it. */
  async function afterOnly(statements: string[]) {
    const before = await snapshot();
    await rival.query(statements.join(';'));
    const after = await snapshot();
    await load(before);
    return after;
  }

  const givePost = [set('Post', 'post', toOther('authorId'))];
  const giveDraft = [set('Post', 'draft', toOther('authorId'))];
  const giveComment = [set('Comment', 'comment', toOther('authorId'))];
  const moveReply = [set('Comment', 'reply', `"postId" = '${id('foreign post')}'`)];
  const giveJob = [set('Job', 'job', toOther('ownerId'))];
  const giveAttached = [set('Selection', 'attached', toOther('ownerId'))];
  const giveBanked = [set('Selection', 'banked', toOther('ownerId'))];
  // The table lock holds the write between its look-up of the parent and its own statement.
  const hidePost = ['LOCK "Comment" IN SHARE MODE', set('Post', 'foreign post', 'published = false')];
  const giveJobLate = ['LOCK "Selection" IN SHARE MODE', ...giveJob];

  const update = (model: string, name: string, data: string) =>
    `updateOne${model}(where: ${where(name)}, data: ${data}) { id }`;
  const REFUSED: [string, string[], string][] = [
    ['an update', givePost, update('Post', 'post', '{title: "x"}')],
    ['publishing', giveDraft, update('Post', 'draft', '{published: true}')],
    ['an update at a version', givePost, `updateOnePost(where: ${where('post')}, data: {}, expectedVersion: 1) { id }`],
    [
      'an upsert',
      givePost,
      `upsertOnePost(where: ${where('post')}, create: {title: "x"}, update: {title: "x"}) { id }`,
    ],
    ['a delete', givePost, `deleteOnePost(where: ${where('post')}) { id }`],
    ['a delete of a comment that moves away', moveReply, `deleteOneComment(where: ${where('reply')}) { id }`],
    ['a link from the post', givePost, update('Post', 'post', `{tags: {connect: ${where('tag')}}}`)],
    ['a link from a tag', givePost, `createOneTag(data: {name: "x", posts: {connect: ${where('post')}}}) { id }`],
    ['a nested update of a parent', givePost, update('Comment', 'comment', '{post: {update: {title: "x"}}}')],
    [
      'a nested update of a child',
      giveComment,
      update('Post', 'post', `{comments: {update: {where: ${where('comment')}, data: {body: "x"}}}}`),
    ],
    ['a nested delete', giveAttached, update('Job', 'job', `{selections: {delete: ${where('attached')}}}`)],
    ['a connect', giveBanked, update('Job', 'job', `{selections: {connect: ${where('banked')}}}`)],
    ['a disconnect', giveAttached, update('Job', 'job', `{selections: {disconnect: ${where('attached')}}}`)],
    ['a set', giveAttached, update('Job', 'job', '{selections: {set: []}}')],
    ['createJob', giveBanked, `createJob(connectSelections: "${id('banked')}") { id }`],
    [
      'a comment on a post that is withdrawn',
      hidePost,
      `createOneComment(data: {body: "x", post: {connect: ${where('foreign post')}}}) { id }`,
    ],
    [
      'a question for a job that changes hands',
      giveJobLate,
      `createOneSelection(data: {question: "x", job: {connect: ${where('job')}}}) { id }`,
    ],
  ];

  test.each(REFUSED)('%s is refused, and writes nothing', async (_, statements, mutation) => {
    const expected = await afterOnly(statements);
    const { answer, after } = await overtake(statements, mutation);
    expect(['FORBIDDEN', 'NOT_FOUND']).toContain(codeOf(answer));
    expect(after).toEqual(expected);
  });

  const updateMany = (model: string, name: string, data: string) =>
    `updateMany${model}(where: ${matching(name)}, data: ${data}) { count }`;
  const PASSED_OVER: [string, string[], string][] = [
    ['updateMany', givePost, updateMany('Post', 'post', '{title: "x"}')],
    ['updateMany that publishes', giveDraft, updateMany('Post', 'draft', '{published: true}')],
    ['updateMany that opens a job', giveJob, updateMany('Job', 'job', '{status: OPEN, title: "x"}')],
    ['updateMany with arithmetic', giveAttached, updateMany('Selection', 'attached', '{position: {increment: 1}}')],
    ['updateMany of comments', giveComment, updateMany('Comment', 'comment', '{body: "x"}')],
    ['deleteMany', givePost, `deleteManyPost(where: ${matching('post')}) { count }`],
    [
      'deleteMany by a relation',
      givePost,
      `deleteManyPost(where: {author: {is: {name: {equals: "owner"}}}, comments: {some: {}}}) { count }`,
    ],
  ];

  test.each(PASSED_OVER)('%s passes over the row', async (_, statements, mutation) => {
    const expected = await afterOnly(statements);
    const { answer, after } = await overtake(statements, mutation);
    expect(answer).toEqual({ data: { result: { count: 0 } } });
    expect(after).toEqual(expected);
  });

  test('a change that leaves the rights alone only delays the write', async () => {
    const { answer, after } = await overtake(
      [set('Post', 'post', `content = 'theirs'`)],
      update('Post', 'post', '{title: "mine"}'),
    );
    expect(answer.errors).toBeUndefined();
    expect(after.Post).toContainEqual(expect.objectContaining({ title: 'mine', content: 'theirs' }));
  });
});

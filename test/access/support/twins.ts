import fc from 'fast-check';
import { add, emptyWorld, id, type Model, type Row, type World } from './world';

const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, n) => `${prefix} ${n}`);

/** Every world draws its rows from these, so a random request names rows that are readable, hidden and missing. */
export const NAMES: Record<Model, string[]> = {
  User: ['member', 'owner', 'admin'],
  Tag: numbered('tag', 3),
  Post: numbered('post', 6),
  Comment: numbered('comment', 8),
  Job: numbered('job', 6),
  Selection: numbered('selection', 8),
};

// Few values, so that filters match and orders tie.
export const TEXTS = ['a', 'b', 'ab', 'B'];
export const DAYS = ['2020-01-01T00:00:00', '2020-01-02T00:00:00', '2020-01-03T00:00:00'];
export const EMAILS = ['a@example.com', 'b@example.com', 'c@example.com'];

export type Viewer = 'anonymous' | 'member';

const text = fc.constantFrom(...TEXTS);
const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 3 });
const idOf = (model: Model) => fc.constantFrom(...NAMES[model].map(id));
const times = { createdAt: fc.constantFrom(...DAYS), updatedAt: fc.constantFrom(...DAYS) };
const versioned = {
  title: text,
  version: fc.integer({ min: 1, max: 2 }),
  meta: optional(fc.constantFrom<unknown>(1, 2, { a: 1 }, { a: 'ab', b: ['a'] })),
};

const COLUMNS = {
  Post: { ...versioned, content: optional(text), published: fc.boolean(), authorId: idOf('User') },
  Comment: { body: text, postId: idOf('Post'), authorId: idOf('User') },
  Job: {
    ...versioned,
    example: optional(text),
    status: fc.constantFrom('DRAFT', 'DRAFT', 'OPEN', 'CLOSED'),
    ownerId: idOf('User'),
  },
  Selection: { question: text, position: fc.nat(2), jobId: optional(idOf('Job')), ownerId: idOf('User') },
};
const OWNED = ['Post', 'Comment', 'Job', 'Selection'] as const;

function randomWorld(): fc.Arbitrary<World> {
  const rows = OWNED.map((model) =>
    fc.tuple(...NAMES[model].map(() => fc.record<Row>({ ...times, ...COLUMNS[model] }))),
  );
  const links = (model: Model) =>
    fc.subarray(NAMES[model].flatMap((A) => NAMES.Tag.map((B) => ({ A: id(A), B: id(B) }))));
  const emails = fc.shuffledSubarray(EMAILS, { minLength: EMAILS.length });
  return fc.tuple(fc.tuple(...rows), links('Post'), links('Job'), emails).map(([values, posts, jobs, [one, two]]) => {
    const world = { ...emptyWorld(), _PostToTag: posts, _JobToTag: jobs };
    add(world, 'User', 'member', { name: 'a' });
    add(world, 'User', 'owner', { name: null, email: one });
    add(world, 'User', 'admin', { name: 'b', email: two, role: 'ADMIN' });
    NAMES.Tag.forEach((name, n) => add(world, 'Tag', name, { name: TEXTS[n] }));
    OWNED.forEach((model, m) => NAMES[model].forEach((name, n) => add(world, model, name, values[m][n])));
    return world;
  });
}

/** The ids of the rows that the viewer cannot read, by the documented rules. */
export function hiddenIds(world: World, viewer: Viewer) {
  const me = viewer === 'anonymous' ? undefined : id(viewer);
  const hidden = new Set<string>();
  const hide = (rows: Row[], isHidden: (row: Row) => boolean) => rows.filter(isHidden).forEach((r) => hidden.add(r.id));
  hide(world.Post, (post) => !post.published && post.authorId !== me);
  hide(world.Comment, (comment) => hidden.has(comment.postId));
  hide(world.Job, (job) => job.status === 'DRAFT' && job.ownerId !== me);
  hide(world.Selection, ({ jobId, ownerId }) => (jobId === null || hidden.has(jobId)) && ownerId !== me);
  return hidden;
}

/** The same world with other hidden data: each hidden row is gone, or has the values that it has in `source`. */
function twinOf(world: World, source: World, gone: string[], viewer: Viewer): World {
  const hidden = hiddenIds(world, viewer);
  const isShown = (row: Row) => !hidden.has(row.id);
  // A selection that the viewer owns shows its jobId, so that job has to exist.
  const needed = new Set(world.Selection.filter(isShown).map(({ jobId }) => jobId));
  const twin = { ...world };
  const replace = (model: Model, conceal: (row: Row, n: number) => Row | undefined) => {
    const others = source[model].filter((row) => !isShown(row) && (needed.has(row.id) || !gone.includes(row.id)));
    const concealed = others.flatMap((row, n) => conceal(row, n) ?? []);
    twin[model] = [...world[model].filter(isShown), ...concealed];
    return concealed.map((row) => row.id);
  };
  const notMine = (userId: string) => (userId === id(viewer) ? id('owner') : userId);

  const posts = replace('Post', (row) => ({ ...row, published: false, authorId: notMine(row.authorId) }));
  replace('Comment', (row, n) => (posts.length > 0 ? { ...row, postId: posts[n % posts.length] } : undefined));
  const jobs = replace('Job', (row) => ({ ...row, status: 'DRAFT', ownerId: notMine(row.ownerId) }));
  replace('Selection', (row, n) => ({ ...row, jobId: jobs[n % 3] ?? null, ownerId: notMine(row.ownerId) }));
  for (const table of ['_PostToTag', '_JobToTag'] as const) {
    const ofHidden = source[table].filter(({ A }) => posts.includes(A) || jobs.includes(A));
    twin[table] = [...world[table].filter(({ A }) => !hidden.has(A)), ...ofHidden];
  }
  twin.User = source.User;
  return twin;
}

/** Two worlds that differ only in what the viewer cannot read. */
export function twins(viewer: Viewer): fc.Arbitrary<[World, World]> {
  const all = OWNED.flatMap((model) => NAMES[model].map(id));
  return fc
    .tuple(randomWorld(), randomWorld(), fc.subarray(all))
    .map(([world, source, gone]) => [world, twinOf(world, source, gone, viewer)]);
}

import fc from 'fast-check';
import type { TestServer } from '../../support/server';

/** Lower-case letters sort the same in every collation. The rest are for matching only. */
export const WORDS = ['a', 'ab', 'b', 'ba', 'c'];
export const PATTERNS = ['a%', 'A_', 'a\\', 'AB', 'ab', 'b'];
export const TIMES = ['2026-01-01T00:00:00.000Z', '2026-01-01T00:00:00.001Z', '2026-06-01T12:00:00.000Z'];
export const STATUSES = ['DRAFT', 'OPEN', 'CLOSED'];

interface Shape {
  list: string;
  /** The values that each column takes. */
  columns: Record<string, any[]>;
  one: Record<string, string>;
  many: Record<string, string>;
}

/** The models again, written out by hand so that the reference shares nothing with the code under test. */
export const SHAPES: Record<string, Shape> = {
  User: { list: 'users', columns: { name: [...WORDS, null] }, one: {}, many: { posts: 'Post', jobs: 'Job' } },
  Post: {
    list: 'posts',
    columns: { title: WORDS, content: [...WORDS, null, null], published: [true, false], createdAt: TIMES },
    one: { author: 'User' },
    many: { comments: 'Comment', tags: 'Tag' },
  },
  Comment: {
    list: 'comments',
    columns: { body: PATTERNS, createdAt: TIMES },
    one: { post: 'Post', author: 'User' },
    many: {},
  },
  Job: {
    list: 'jobs',
    columns: { status: STATUSES, example: [...WORDS, null] },
    one: { owner: 'User' },
    many: { selections: 'Selection' },
  },
  Selection: { list: 'selections', columns: { position: [-1, 0, 1, 2] }, one: { job: 'Job' }, many: {} },
  Tag: { list: 'tags', columns: { name: WORDS }, one: {}, many: { posts: 'Post' } },
};

export const isSortable = (column: string) => column !== 'body';

export type World = Record<string, any[]>;

/** Fills the database with many ties and NULLs. */
export async function fill({ prisma }: TestServer, seed: number) {
  const draws = fc.sample(fc.noBias(fc.nat(1_000)), { seed, numRuns: 2_000 });
  const pick = <T>(values: T[]) => values[draws.pop()! % values.length]!;
  const rows = (model: string, count: number, rest: (index: number) => object): any[] =>
    Array.from({ length: count }, (_, index) => ({
      ...Object.fromEntries(Object.entries(SHAPES[model]!.columns).map(([name, values]) => [name, pick(values)])),
      ...rest(index),
    }));

  const users = await prisma.user.createManyAndReturn({
    data: rows('User', 6, (n) => ({ email: `${n}@example.com` })),
  });
  await prisma.tag.createMany({ data: WORDS.map((name) => ({ name })) });
  const posts = [];
  for (const data of rows('Post', 14, () => ({
    authorId: pick(users).id,
    tags: { connect: WORDS.filter(() => pick([0, 0, 1])).map((name) => ({ name })) },
  }))) {
    posts.push(await prisma.post.create({ data }));
  }
  const commented = posts.slice(3);
  await prisma.comment.createMany({
    data: rows('Comment', 30, () => ({ authorId: pick(users).id, postId: pick(commented).id })),
  });
  const jobs = await prisma.job.createManyAndReturn({ data: rows('Job', 7, () => ({ ownerId: pick(users).id })) });
  const jobIds = [null, null, ...jobs.slice(1).map(({ id }) => id)];
  await prisma.selection.createMany({
    data: rows('Selection', 16, () => ({ question: 'q', ownerId: pick(users).id, jobId: pick(jobIds) })),
  });
}

/** The database as objects that refer to each other. */
export async function readWorld({ prisma }: TestServer): Promise<World> {
  const [User, Post, Comment, Job, Selection, Tag]: any[][] = JSON.parse(
    JSON.stringify([
      await prisma.user.findMany(),
      await prisma.post.findMany({ include: { tags: true } }),
      await prisma.comment.findMany(),
      await prisma.job.findMany(),
      await prisma.selection.findMany(),
      await prisma.tag.findMany(),
    ]),
  );
  const link = (children: any[], name: string, parents: any[], back: string) => {
    for (const child of children) child[name] = parents.find(({ id }) => id === child[`${name}Id`]) ?? null;
    for (const parent of parents) parent[back] = children.filter((child) => child[name] === parent);
  };
  link(Post!, 'author', User!, 'posts');
  link(Comment!, 'author', User!, 'comments');
  link(Comment!, 'post', Post!, 'comments');
  link(Job!, 'owner', User!, 'jobs');
  link(Selection!, 'job', Job!, 'selections');
  for (const post of Post!) post.tags = Tag!.filter((tag) => post.tags.some(({ id }: any) => id === tag.id));
  for (const tag of Tag!) tag.posts = Post!.filter((post) => post.tags.includes(tag));
  return { User, Post, Comment, Job, Selection, Tag } as World;
}

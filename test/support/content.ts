import type { TestServer } from './server';

export const UNKNOWN_ID = '00000000-0000-7000-8000-000000000001';

export const pluck = (rows: any[], name: string) => rows.map((row) => row[name]);

export const pathsOf = (error: any) => error.validationErrors.map(({ path }: any) => path);

/** Published posts "post 0", "post 1" and so on, each with the comments "c0", "c1" and so on. */
export async function addPosts({ prisma }: TestServer, authorId: string, count: number, commentsEach: number) {
  const data = Array.from({ length: count }, (_, index) => ({ title: `post ${index}`, published: true, authorId }));
  const posts = await prisma.post.createManyAndReturn({ data });
  await prisma.comment.createMany({
    data: posts.flatMap(({ id }) =>
      Array.from({ length: commentsEach }, (_, index) => ({ body: `c${index}`, postId: id, authorId })),
    ),
  });
  return posts;
}

/** Every row of every model, to show that a refused write changed nothing. */
export async function snapshot({ prisma }: TestServer) {
  const orderBy = { id: 'asc' } as const;
  const include = { tags: { select: { id: true }, orderBy } };
  return {
    users: await prisma.user.findMany({ orderBy }),
    posts: await prisma.post.findMany({ orderBy, include }),
    comments: await prisma.comment.findMany({ orderBy }),
    jobs: await prisma.job.findMany({ orderBy, include }),
    selections: await prisma.selection.findMany({ orderBy }),
    tags: await prisma.tag.findMany({ orderBy }),
  };
}

import { PrismaPg } from '@prisma/adapter-pg';
import { PrismaClient, type Prisma } from '../generated/prisma/client';
import { CONNECTION, tokenHashOf } from './environment';
import { viewerSql } from './statements';

// What the two peers on Prisma share: the client, the token lookup and the arguments of their root fields.

export const prisma = new PrismaClient({ adapter: new PrismaPg(CONNECTION) });

export interface Viewer {
  viewerId?: string;
}

export interface NewJob {
  title: string;
  tag: string;
  selections: { question: string; position: number }[];
}

export async function viewerOf(authorization: string | null | undefined): Promise<Viewer> {
  const tokenHash = tokenHashOf(authorization);
  if (tokenHash === null) return {};
  const [token] = await prisma.$queryRawUnsafe<{ userId: string }[]>(viewerSql('$1'), tokenHash);
  if (!token) throw new Error('The token is not valid.');
  return { viewerId: token.userId };
}

export function visiblePosts({ viewerId }: Viewer): Pick<Prisma.PostWhereInput, 'OR' | 'published'> {
  return viewerId ? { OR: [{ published: true }, { authorId: viewerId }] } : { published: true };
}

export function postPage(
  { after, tag, take }: { after: string; tag?: string | null; take: number },
  viewer: Viewer,
): Pick<Prisma.PostFindManyArgs, 'where' | 'orderBy' | 'take'> {
  const tags = tag ? { some: { name: tag } } : undefined;
  return { where: { id: { gt: after }, tags, ...visiblePosts(viewer) }, orderBy: { id: 'asc' }, take };
}

export function jobData({ title, tag, selections }: NewJob, { viewerId }: Viewer): Prisma.JobUncheckedCreateInput {
  if (!viewerId) throw new Error('Sign in first.');
  return {
    title,
    ownerId: viewerId,
    selections: { createMany: { data: selections.map((selection) => ({ ...selection, ownerId: viewerId })) } },
    tags: { connect: { name: tag } },
  };
}

import { createServer } from 'node:http';
import SchemaBuilder from '@pothos/core';
import PrismaPlugin from '@pothos/plugin-prisma';
import { createYoga } from 'graphql-yoga';
import type PrismaTypes from '../generated/pothos-types';
import { getDatamodel } from '../generated/pothos-types';
import { ADDRESS } from './environment';
import { jobData, postPage, prisma, viewerOf, visiblePosts, type Viewer } from './prisma';

const builder = new SchemaBuilder<{ PrismaTypes: PrismaTypes; Context: Viewer; DefaultInputFieldRequiredness: true }>({
  plugins: [PrismaPlugin],
  defaultInputFieldRequiredness: true,
  prisma: { client: prisma, dmmf: getDatamodel(), onUnusedQuery: null },
});

// With `select` on a type, Pothos loads only the columns that a query asks for.

builder.prismaObject('User', {
  select: { id: true },
  fields: (t) => ({
    id: t.exposeID('id'),
    name: t.exposeString('name'),
    postsCount: t.relationCount('posts', { where: (_args, viewer) => visiblePosts(viewer) }),
  }),
});

builder.prismaObject('Post', {
  select: { id: true },
  fields: (t) => ({
    id: t.exposeID('id'),
    title: t.exposeString('title'),
    content: t.exposeString('content'),
    published: t.exposeBoolean('published'),
    author: t.relation('author'),
    comments: t.relation('comments', {
      args: { take: t.arg.int() },
      query: ({ take }) => ({ take, orderBy: { id: 'asc' } }),
    }),
    commentsCount: t.relationCount('comments'),
  }),
});

builder.prismaObject('Comment', {
  select: { id: true },
  fields: (t) => ({ id: t.exposeID('id'), body: t.exposeString('body'), author: t.relation('author') }),
});

builder.prismaObject('Job', {
  select: { id: true },
  fields: (t) => ({
    id: t.exposeID('id'),
    title: t.exposeString('title'),
    ownerId: t.exposeID('ownerId'),
    selections: t.relation('selections', { query: { orderBy: { position: 'asc' } } }),
    tags: t.relation('tags'),
  }),
});

builder.prismaObject('Selection', {
  select: { id: true },
  fields: (t) => ({ question: t.exposeString('question'), position: t.exposeInt('position') }),
});

builder.prismaObject('Tag', { select: { id: true }, fields: (t) => ({ name: t.exposeString('name') }) });

const NewSelection = builder.inputType('NewSelection', {
  fields: (t) => ({ question: t.string(), position: t.int() }),
});

builder.queryType({
  fields: (t) => ({
    post: t.prismaField({
      type: 'Post',
      args: { id: t.arg.id() },
      resolve: (query, _root, { id }, viewer) =>
        prisma.post.findUnique({ ...query, where: { id, ...visiblePosts(viewer) } }),
    }),
    posts: t.prismaField({
      type: ['Post'],
      args: { after: t.arg.id(), take: t.arg.int(), tag: t.arg.string({ required: false }) },
      resolve: (query, _root, args, viewer) => prisma.post.findMany({ ...query, ...postPage(args, viewer) }),
    }),
  }),
});

builder.mutationType({
  fields: (t) => ({
    createJob: t.prismaField({
      type: 'Job',
      args: { title: t.arg.string(), tag: t.arg.string(), selections: t.arg({ type: [NewSelection] }) },
      resolve: (query, _root, args, viewer) => prisma.job.create({ ...query, data: jobData(args, viewer) }),
    }),
  }),
});

const yoga = createYoga({
  schema: builder.toSchema(),
  context: ({ request }) => viewerOf(request.headers.get('authorization')),
  graphiql: false,
});
createServer(yoga).listen(ADDRESS);

import { ApolloServer } from 'apollo-server-express';
import express from 'express';
import {
  idArg,
  inputObjectType,
  intArg,
  list,
  makeSchema,
  mutationType,
  nonNull,
  objectType,
  queryType,
  stringArg,
} from 'nexus';
import { ADDRESS } from './environment';
import { project } from './nexus-prisma-fields';
import { jobData, postPage, prisma, viewerOf, visiblePosts } from './prisma';

// nexus-prisma's relation resolvers take no arguments. A field that needs some makes the same call as they do,
// findUnique().relation(), and passes them on. Prisma batches these calls, so none runs once per row.

const User = objectType({
  name: 'User',
  definition(t) {
    project(t, ['id', 'name']);
    t.int('postsCount', {
      async resolve({ id }, _args, viewer) {
        const select = { _count: { select: { posts: { where: visiblePosts(viewer) } } } };
        return (await prisma.user.findUnique({ where: { id }, select }))?._count.posts;
      },
    });
  },
});

const Post = objectType({
  name: 'Post',
  definition(t) {
    project(t, ['id', 'title', 'content', 'published', 'author']);
    t.list.field('comments', {
      type: 'Comment',
      args: { take: nonNull(intArg()) },
      resolve: ({ id }, { take }) =>
        prisma.post.findUnique({ where: { id } }).comments({ take, orderBy: { id: 'asc' } }),
    });
    t.int('commentsCount', {
      async resolve({ id }) {
        const select = { _count: { select: { comments: true } } };
        return (await prisma.post.findUnique({ where: { id }, select }))?._count.comments;
      },
    });
  },
});

const Job = objectType({
  name: 'Job',
  definition(t) {
    project(t, ['id', 'title', 'ownerId', 'tags']);
    t.list.field('selections', {
      type: 'Selection',
      resolve: ({ id }) => prisma.job.findUnique({ where: { id } }).selections({ orderBy: { position: 'asc' } }),
    });
  },
});

const Comment = objectType({ name: 'Comment', definition: (t) => project(t, ['id', 'body', 'author']) });
const Selection = objectType({ name: 'Selection', definition: (t) => project(t, ['question', 'position']) });
const Tag = objectType({ name: 'Tag', definition: (t) => project(t, ['name']) });

const NewSelection = inputObjectType({
  name: 'NewSelection',
  definition(t) {
    t.nonNull.string('question');
    t.nonNull.int('position');
  },
});

const Query = queryType({
  definition(t) {
    t.field('post', {
      type: Post,
      args: { id: nonNull(idArg()) },
      resolve: (_root, { id }, viewer) => prisma.post.findUnique({ where: { id, ...visiblePosts(viewer) } }),
    });
    t.list.field('posts', {
      type: Post,
      args: { after: nonNull(idArg()), take: nonNull(intArg()), tag: stringArg() },
      resolve: (_root, args, viewer) => prisma.post.findMany(postPage(args, viewer)),
    });
  },
});

const Mutation = mutationType({
  definition(t) {
    t.field('createJob', {
      type: Job,
      args: {
        title: nonNull(stringArg()),
        tag: nonNull(stringArg()),
        selections: nonNull(list(nonNull(NewSelection))),
      },
      resolve: (_root, args, viewer) => prisma.job.create({ data: jobData(args, viewer) }),
    });
  },
});

const apollo = new ApolloServer({
  schema: makeSchema({ types: [User, Comment, Selection, Tag, Query, Mutation], outputs: false }),
  context: async ({ req }) => ({ prisma, ...(await viewerOf(req.headers.authorization)) }),
  cache: 'bounded',
  csrfPrevention: true,
});
await apollo.start();
express().use(apollo.getMiddleware()).listen(ADDRESS);

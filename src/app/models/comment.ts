import { objectType } from 'nexus';
import { Comment } from '../../../generated/nexus-prisma';
import { defineModel, type Where } from '../../datamodel/definition';
import { readablePosts } from './post';
import { nonBlankText } from './validators';

export const model = defineModel('Comment', {
  type: objectType({
    name: Comment.$name,
    description: Comment.$description,
    definition(t) {
      t.field(Comment.id);
      t.field(Comment.createdAt);
      t.field(Comment.updatedAt);
      t.field(Comment.body);
      t.field(Comment.postId);
      t.field(Comment.post);
      t.field(Comment.authorId);
      t.field(Comment.author);
    },
  }),
  rules: {
    read: (viewer): Where<'Comment'> => ({ post: readablePosts(viewer) }),
    create: (viewer): Where<'Comment'> => ({ authorId: viewer.id }),
    update: (viewer): Where<'Comment'> => ({ authorId: viewer.id }),
    delete: (viewer): Where<'Comment'> => ({ OR: [{ authorId: viewer.id }, { post: { authorId: viewer.id } }] }),
    fields: { post: { write: (viewer): Where<'Comment'> => ({ post: readablePosts(viewer) }) } },
  },
  validation: { body: nonBlankText(10_000) },
  owner: 'author',
  events: { CommentAdded: {} },
});

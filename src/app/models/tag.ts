import { objectType } from 'nexus';
import { adminsOnly, anyone, defineModel, signedIn } from 'trellis';
import { z } from 'zod';
import { Tag } from '../../../generated/nexus-prisma';

export const model = defineModel('Tag', {
  type: objectType({
    name: Tag.$name,
    description: Tag.$description,
    definition(t) {
      t.field(Tag.id);
      t.field(Tag.createdAt);
      t.field(Tag.updatedAt);
      t.field(Tag.name);
      t.field(Tag.posts);
      t.field(Tag.jobs);
    },
  }),
  rules: { read: anyone, create: signedIn, update: adminsOnly, delete: adminsOnly },
  validation: {
    name: z
      .string()
      .trim()
      .min(1, 'This cannot be blank.')
      .max(100, 'At most 100 characters.')
      .describe('Trimmed; not blank.'),
  },
  readOnly: ['createdAt'],
});

import { objectType } from 'nexus';
import { adminsOnly, anyone, defineModel, type Allowed, type Viewer } from 'trellis';
import { z } from 'zod';
import { User } from '../../../generated/nexus-prisma';
import { text } from './validators';

const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254, 'At most 254 characters.')
  .regex(/^[^\s@]+@[^\s@]+$/, 'Expected an email address, such as "kim@example.com".')
  .describe('Trimmed and lower-cased.');

const oneself = (viewer: Viewer | null): Allowed<'User'> => (viewer ? { id: viewer.id } : false);

export const model = defineModel('User', {
  type: objectType({
    name: User.$name,
    description: User.$description,
    definition(t) {
      t.field(User.id);
      t.field(User.createdAt);
      t.field(User.updatedAt);
      t.field(User.email);
      t.field(User.name);
      t.field(User.role);
      t.field(User.posts);
      t.field(User.comments);
      t.field(User.jobs);
      t.field(User.selections);
    },
  }),
  rules: {
    read: anyone,
    create: adminsOnly,
    update: oneself,
    delete: oneself,
    fields: { email: { read: oneself }, role: { write: adminsOnly } },
  },
  validation: { email: emailAddress, name: text(200) },
  readOnly: ['createdAt'],
});

import { objectType } from 'nexus';
import { adminsOnly, defineModel } from 'trellis';
import { User } from '../../generated/nexus-prisma';

export const model = defineModel('User', {
  type: objectType({
    name: User.$name,
    description: User.$description,
    definition(t) {
      t.field(User.id);
      t.field(User.email);
      t.field(User.name);
      t.field(User.role);
      t.field(User.notes);
    },
  }),
  rules: {
    read: (viewer) => (viewer ? { id: viewer.id } : false),
    // Everyone else gets an account through `signUp`.
    create: adminsOnly,
    update: (viewer) => ({ id: viewer.id }),
    delete: (viewer) => ({ id: viewer.id }),
    fields: { role: { write: adminsOnly } },
  },
});

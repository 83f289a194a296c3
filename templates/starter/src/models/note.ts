import { objectType } from 'nexus';
import { defineModel } from 'trellis';
import { Note } from '../../generated/nexus-prisma';

export const model = defineModel('Note', {
  // Only the fields that are listed here reach the API.
  type: objectType({
    name: Note.$name,
    description: Note.$description,
    definition(t) {
      t.field(Note.id);
      t.field(Note.createdAt);
      t.field(Note.text);
      t.field(Note.owner);
    },
  }),
  // Each rule gives a Prisma `where`, or true or false. They hold in nested reads, filters and writes too.
  rules: {
    read: (viewer) => (viewer ? { ownerId: viewer.id } : false),
    create: (viewer) => ({ ownerId: viewer.id }),
    update: (viewer) => ({ ownerId: viewer.id }),
    delete: (viewer) => ({ ownerId: viewer.id }),
  },
  owner: 'owner',
  readOnly: ['createdAt'],
});

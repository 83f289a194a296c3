import { objectType } from 'nexus';
import { defineModel, type Viewer, type Where } from 'trellis';
import { Selection } from '../../../generated/nexus-prisma';
import { readableJobs } from './job';
import { question } from './validators';

const ownSelections = (viewer: Viewer): Where<'Selection'> => ({ ownerId: viewer.id });

export const model = defineModel('Selection', {
  type: objectType({
    name: Selection.$name,
    description: Selection.$description,
    definition(t) {
      t.field(Selection.id);
      t.field(Selection.createdAt);
      t.field(Selection.updatedAt);
      t.field(Selection.question);
      t.field(Selection.position);
      t.field(Selection.jobId);
      t.field(Selection.job);
      t.field(Selection.ownerId);
      t.field(Selection.owner);
    },
  }),
  rules: {
    read: (viewer) => ({
      OR: [{ job: readableJobs(viewer) }, ...(viewer ? [ownSelections(viewer)] : [])],
    }),
    create: ownSelections,
    update: ownSelections,
    delete: ownSelections,
    fields: {
      job: { write: (viewer) => ({ OR: [{ jobId: null }, { job: { ownerId: viewer.id } }] }) },
    },
  },
  validation: { question },
  owner: 'owner',
  readOnly: ['createdAt'],
});

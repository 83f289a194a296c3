import { objectType, subscriptionField, unionType } from 'nexus';
import { typeOfRow } from 'trellis';

/** The model files say when each is sent, under `events`. */
const EVENTS = {
  PostPublished: { field: 'post', type: 'Post', description: 'A post was created as published, or has become so.' },
  CommentAdded: { field: 'comment', type: 'Comment', description: 'A comment was created.' },
  JobOpened: { field: 'job', type: 'Job', description: 'A job was created as OPEN, or has become so.' },
} as const;

type EventName = keyof typeof EVENTS;
const EVENT_NAMES = Object.keys(EVENTS) as EventName[];

export const eventTypes = Object.entries(EVENTS).map(([name, { field, type, description }]) =>
  objectType({
    name,
    description,
    definition(t) {
      t.nonNull.field(field, {
        type,
        description: `The ${field}, as it is now.`,
        resolve: (event) => (event as never)[field],
      });
    },
  }),
);

export const Activity = unionType({
  name: 'Activity',
  description: 'Something that happened.',
  resolveType: typeOfRow,
  definition: (t) => t.members(...EVENT_NAMES),
});

export const activity = subscriptionField('activity', {
  type: 'Activity',
  description:
    'Published posts, new comments and opened jobs that you can read, after commit. Each arrives at most once.',
  subscribe(_, __, ctx, info) {
    // Planning each record now refuses a bad argument in the selection at once, rather than at the first event.
    for (const name of EVENT_NAMES) ctx.planned(info, [name, EVENTS[name].field]);
    return ctx.events(async ({ name, id }) => {
      if (!Object.hasOwn(EVENTS, name)) return null;
      const { field } = EVENTS[name as EventName];
      const record = await ctx.planned(info, [name, field])[field].findUnique({ where: { id } });
      return record && { __typename: name, [field]: record };
    });
  },
  resolve: (event) => event as never,
});

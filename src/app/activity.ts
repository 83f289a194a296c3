import type { GraphQLResolveInfo } from 'graphql';
import { objectType, subscriptionField, unionType } from 'nexus';
import type { RowEvent } from '../writes/events';
import { idIn } from '../query/filter';
import { typeOfRow } from '../schema/queries/node';
import { modelNamed } from '../datamodel/model';
import type { DataContext } from '../planner/data-context';
import type { PlannedRows } from '../planner/planner';
import { nodesAt } from '../planner/subfields';
import type { Inbox } from '../planner/event-hub';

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

function planRow(ctx: DataContext, info: GraphQLResolveInfo, name: EventName): PlannedRows {
  const { field, type } = EVENTS[name];
  return ctx.planner.rowsOf(modelNamed(ctx.catalog, type), info, {
    nodes: nodesAt(info, name, info.fieldNodes, [field]),
  });
}

/** Null if the subscriber cannot read the event's row. */
async function readEvent(ctx: DataContext, info: GraphQLResolveInfo, event: RowEvent): Promise<object | null> {
  const name = event.name as EventName;
  const { field, type } = EVENTS[name];
  const row = await planRow(ctx, info, name).find(idIn(modelNamed(ctx.catalog, type), [event.id]));
  return row && { __typename: name, [field]: row };
}

/** Not a generator: one that is waiting for an event could not be stopped until the next arrives. */
function stream(inbox: Inbox, read: (event: RowEvent) => Promise<object | null>): AsyncIterableIterator<object> {
  const end = (): Promise<IteratorResult<object>> => {
    inbox.close();
    return Promise.resolve({ done: true, value: undefined });
  };
  return {
    async next() {
      try {
        for (let event = await inbox.take(); event; event = await inbox.take()) {
          const value = Object.hasOwn(EVENTS, event.name) && (await read(event));
          if (value) return { done: false, value };
        }
      } catch (error) {
        inbox.close();
        throw error;
      }
      return end();
    },
    return: end,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

export const activity = subscriptionField('activity', {
  type: 'Activity',
  description:
    'Published posts, new comments and opened jobs that you can read, after commit. Each arrives at most once.',
  async subscribe(_, __, ctx, info) {
    // A bad argument in the selection is refused now, rather than at the first event.
    for (const name of EVENT_NAMES) planRow(ctx, info, name);
    return stream(await ctx.events.subscribe(), async (event) => {
      await ctx.renew();
      return readEvent(ctx, info, event);
    });
  },
  resolve: (event) => event as never,
});

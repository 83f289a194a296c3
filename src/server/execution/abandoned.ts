import { GraphQLError } from 'graphql';

function onUnhandled(reason: unknown): void {
  const isAbandonedField = reason instanceof GraphQLError && reason.path !== undefined;
  // With no other listener, anything else ends the process, as it would have without this one.
  if (!isAbandonedField && process.listenerCount('unhandledRejection') === 1) throw reason;
}

/**
 * When one item of a list fails at once, graphql-js 16 stops waiting for the items before it. If one of those then
 * fails too, its rejection is unhandled and Node exits. The caller has had an error for the whole list by then.
 */
export function ignoreAbandonedFields(): void {
  process.off('unhandledRejection', onUnhandled).on('unhandledRejection', onUnhandled);
}

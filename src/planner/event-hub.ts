import { EVENT_CHANNEL, readEvents, type RowEvent } from '../writes/events';
import { TrellisError } from '../base/errors';
import type { OpenDatabase } from '../db/database';

const MAX_BACKLOG = 10_000;

/** Hands the events of every instance to this one's subscribers. It starts listening when the first one arrives. */
export class EventHub {
  readonly #database: OpenDatabase;
  private readonly inboxes = new Set<Inbox>();
  private listening: Promise<void> | undefined;

  constructor(
    database: OpenDatabase,
    private readonly onError: (error: unknown) => void,
  ) {
    this.#database = database;
  }

  async subscribe(): Promise<Inbox> {
    this.listening ??= this.#database.listen(
      EVENT_CHANNEL,
      (payload) => this.deliver(payload),
      () => this.reportGap(),
    );
    await this.listening.catch((error: unknown) => {
      this.listening = undefined;
      throw error;
    });
    const inbox = new Inbox(() => this.inboxes.delete(inbox));
    this.inboxes.add(inbox);
    return inbox;
  }

  close(): void {
    for (const inbox of this.inboxes) inbox.close();
  }

  /** A subscription that stayed open would seem to have missed nothing. */
  private reportGap(): void {
    const message = 'The connection to the database was lost, and events may be missing. Subscribe again, and refetch.';
    for (const inbox of this.inboxes) inbox.close(new TrellisError('UNAVAILABLE', message));
  }

  private deliver(payload: string): void {
    try {
      const events = readEvents(payload);
      for (const inbox of this.inboxes) inbox.put(events);
    } catch (error) {
      this.onError(error);
    }
  }
}

/** The events that one subscriber has yet to be sent. */
export class Inbox {
  private backlog: RowEvent[] = [];
  private isOpen = true;
  private failure: TrellisError | undefined;
  private wake: (() => void) | undefined;

  constructor(private readonly onClose: () => void) {}

  put(events: RowEvent[]): void {
    this.backlog.push(...events);
    if (this.backlog.length > MAX_BACKLOG) {
      const message = `More than ${MAX_BACKLOG} events were waiting. Refetch, and subscribe again.`;
      this.close(new TrellisError('LIMIT_EXCEEDED', message));
    }
    this.wake?.();
  }

  /** Waits for the next event. Undefined once the inbox is closed. */
  async take(): Promise<RowEvent | undefined> {
    while (this.isOpen && this.backlog.length === 0) await new Promise<void>((wake) => (this.wake = wake));
    if (this.failure) throw this.failure;
    return this.backlog.shift();
  }

  /** The subscriber is sent the failure, if there is one. */
  close(failure?: TrellisError): void {
    this.isOpen = false;
    this.failure = failure;
    this.backlog = [];
    this.onClose();
    this.wake?.();
  }
}

/**
 * What `read` makes of each event, leaving out those for which it gives null. This is not a generator, since one that
 * is waiting for an event could not be stopped until the next arrives.
 */
export function streamOf<Value>(
  inbox: Inbox,
  read: (event: RowEvent) => Promise<Value | null>,
): AsyncIterableIterator<Value> {
  const end = (): Promise<IteratorResult<Value>> => {
    inbox.close();
    return Promise.resolve({ done: true, value: undefined });
  };
  return {
    async next() {
      try {
        for (let event = await inbox.take(); event; event = await inbox.take()) {
          const value = await read(event);
          if (value !== null) return { done: false, value };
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

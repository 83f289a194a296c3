import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import type { AnyViewer } from '../datamodel/definition';
import type { Catalog } from '../datamodel/model';
import type { OpenDatabase } from '../db/database';
import type { RateLimit } from '../db/own/rate-limit';
import type { Settings } from '../settings/settings';
import type { Jobs } from './jobs';
import type { ChangeFeed } from './live/change-feed';
import type { EventHub } from './live/event-hub';

/** Where a request comes from. */
export interface Caller {
  headers: IncomingHttpHeaders;
  address: string;
}

/** For work that no request asked for: a job, or a command. */
export const NO_CALLER: Caller = { headers: {}, address: '' };

export interface Identity {
  viewer: AnyViewer;
  /** When the credentials end, in milliseconds, if they say so themselves. */
  expiresAt?: number;
}

/** Null for a caller without credentials. Throws UNAUTHENTICATED for bad ones. */
export type Identify = (this: void, caller: Caller) => Identity | null | Promise<Identity | null>;

/** What all requests to one project on one database share. */
export interface Services {
  catalog: Catalog;
  database: OpenDatabase;
  settings: Settings;
  logger: Logger;
  identify: Identify;
  isAdmin(viewer: AnyViewer): boolean;
  /** The project's additions to `ctx`. */
  extendContext?(viewer: AnyViewer | null, caller: Caller): object | Promise<object>;
  anonymousWrites: RateLimit;
  events: EventHub;
  changes: ChangeFeed;
  jobs: Jobs;
}

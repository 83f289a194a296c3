import { setTimeout } from 'node:timers/promises';
import type { Api } from './api';
import { TrellisError } from '../base/errors';
import type { Settings } from '../settings/settings';
import { Operations } from './document/operations';
import { ignoreAbandonedFields } from './execution/abandoned';
import { meterResolvers } from './execution/metered-schema';
import type { Logger } from './logger';
import { readManifest, type Manifest } from './manifest';
import { Metrics } from './metrics';

export function shuttingDown(): TrellisError {
  return new TrellisError('UNAVAILABLE', 'The server is shutting down. Connect again.');
}

/** What all requests share, whichever way they arrive. */
export class Service {
  readonly operations: Operations;
  readonly manifest?: Manifest;
  readonly metrics?: Metrics;
  /** While it drains, requests on open connections are still answered. */
  state: 'serving' | 'draining' | 'stopped' = 'serving';
  private running = 0;

  constructor(
    readonly api: Api,
    readonly settings: Settings,
    readonly logger: Logger,
  ) {
    ignoreAbandonedFields();
    meterResolvers(api.schema, settings.limits);
    this.operations = new Operations(api.schema, settings.limits);
    if (settings.operationsManifest) this.manifest = readManifest(settings.operationsManifest, this.operations);
    if (settings.metricsPort !== undefined) this.metrics = new Metrics(api.services.database.pool);
  }

  /** Runs work that a shutdown should wait for, even if its caller has hung up. */
  async track<Result>(work: () => Promise<Result>): Promise<Result> {
    this.running++;
    try {
      return await work();
    } finally {
      this.running--;
    }
  }

  /** Waits until no work is running, or until the deadline. */
  async drain(deadline: number): Promise<void> {
    this.state = 'draining';
    while (this.running > 0 && Date.now() < deadline) await setTimeout(10);
    this.state = 'stopped';
  }
}

import { createServer, type Server } from 'node:http';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { countJobs } from '../db/own/job-queue';
import { inBackground, type Runner } from '../db/runner';

/** Every label has a few fixed values. Operation names are left out, because callers choose them. */
export class Metrics {
  private readonly registry = new Registry();

  readonly seconds = new Histogram({
    name: 'trellis_operation_duration_seconds',
    help: 'Time from a request to its answer.',
    labelNames: ['transport', 'type'],
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
    registers: [this.registry],
  });

  readonly errors = new Counter({
    name: 'trellis_errors_total',
    help: 'Answers that held an error with this code.',
    labelNames: ['code'],
    registers: [this.registry],
  });

  readonly sockets = new Gauge({ name: 'trellis_open_sockets', help: 'Open WebSockets.', registers: [this.registry] });

  readonly jobRuns = new Counter({
    name: 'trellis_job_runs_total',
    help: 'Runs of jobs in this process, done or failed.',
    labelNames: ['job', 'outcome'],
    registers: [this.registry],
  });

  constructor(pool: Runner) {
    new Gauge({
      name: 'trellis_jobs',
      help: 'Jobs in the queue that all instances share.',
      labelNames: ['state'],
      registers: [this.registry],
      async collect() {
        // The other figures are wanted most when the database is away.
        const counts = await countJobs(inBackground(pool)).catch(() => ({}));
        this.reset();
        for (const [state, count] of Object.entries<number>(counts)) this.set({ state }, count);
      },
    });
  }

  /** A server of its own, so that the public port never shows the metrics. */
  createServer(): Server {
    collectDefaultMetrics({ register: this.registry });
    return createServer((request, response) => {
      if (request.url?.split('?')[0] !== '/metrics') return void response.writeHead(404).end();
      this.registry.metrics().then(
        (text) => response.writeHead(200, { 'Content-Type': this.registry.contentType }).end(text),
        () => response.writeHead(500).end(),
      );
    });
  }
}

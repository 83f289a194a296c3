import { QueryCompiler } from '@prisma/client/runtime/query_compiler_fast_bg.postgresql.js';
import { LRUCache } from 'lru-cache';

const BATCH_INSERT = /^\{"modelName":"\w+","action":"createMany(AndReturn)?"/;

/** In characters of a request. As JSON, a plan is 10 to 14 times as large. */
const LARGEST_REQUEST = 20_000;
const ALL_REQUESTS = 1_000_000;

const compile = QueryCompiler.prototype.compile;

/** Each Prisma client has its own compiler, and perhaps another schema. */
const plansByCompiler = new WeakMap<QueryCompiler, LRUCache<string, object>>();

/**
 * Prisma keeps every plan but those of `createMany`, as batches vary in size. A nested create sends the same few sizes
 * again and again, so small ones are kept here. A request holds placeholders, and a plan makes ids and times as it runs.
 */
export function keepPlansOfSmallBatches(): void {
  QueryCompiler.prototype.compile = compileOnce;
}

function compileOnce(this: QueryCompiler, request: string): object {
  if (request.length > LARGEST_REQUEST || !BATCH_INSERT.test(request)) return compile.call(this, request);

  const plans =
    plansByCompiler.get(this) ??
    new LRUCache<string, object>({ maxSize: ALL_REQUESTS, sizeCalculation: (_plan, key) => key.length });
  plansByCompiler.set(this, plans);
  const plan = plans.get(request) ?? compile.call(this, request);
  plans.set(request, plan);
  return plan;
}

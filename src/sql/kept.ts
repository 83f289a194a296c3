import { LRUCache } from 'lru-cache';
import type { Statement } from '../db/runner';
import { bind, Builder, type Binding } from './builder';
import type { Shape } from './shape';

const MOST_STATEMENTS = 2_000;
const MOST_CHARACTERS = 4_000_000;
const CHARACTERS_PER_BINDING = 30;

/** SQL with its parameters' places. It holds no value and no result, so any viewer's request of that shape can use it. */
const kept = new LRUCache<string, { text: string; bindings: Binding[] }>({
  max: MOST_STATEMENTS,
  maxSize: MOST_CHARACTERS,
  sizeCalculation: ({ text, bindings }, key) => key.length + text.length + bindings.length * CHARACTERS_PER_BINDING,
});

/** The statement for a request. `write` runs only for a shape that has not been seen lately. */
export function statementFor({ key, parts, slots }: Shape, write: (builder: Builder) => string): Statement {
  let plan = kept.get(key);
  if (!plan) {
    const builder = new Builder(slots);
    plan = { text: builder.statement(write(builder)), bindings: builder.bindings };
    kept.set(key, plan);
  }
  return { text: plan.text, values: bind(plan.bindings, parts), rowMode: 'array' };
}

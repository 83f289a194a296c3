import type { Budget } from '../base/budget';
import type { Row } from '../datamodel/model';
import type { Runner } from '../db/runner';
import type { EachQuery, Query, RowsQuery } from '../query/query';
import { readResponse, readValue } from '../sql/read';
import { guardQuery } from './guard';
import type { Policy } from './policy';

/** Every read on a viewer's behalf, with the rules in the same statement. */
export class Reader {
  readonly #runner: Runner;
  private lastRead: Promise<unknown> | undefined;

  constructor(
    runner: Runner,
    readonly policy: Policy,
    private readonly budget: Budget,
  ) {
    this.#runner = runner;
  }

  read(query: Query): Promise<unknown> {
    return this.inTurn(() => readValue(this.#runner, guardQuery(query, this.policy), this.budget));
  }

  list(query: RowsQuery): Promise<Row[]> {
    return this.read(query) as Promise<Row[]>;
  }

  async each(query: EachQuery): Promise<(Row | null)[]> {
    return query.tuples.length > 0 ? ((await this.read(query)) as (Row | null)[]) : [];
  }

  /** As the JSON of a response, if that is exact. */
  readAsResponse(query: Query, isAlone: boolean): Promise<string | undefined> {
    return this.inTurn(() => readResponse(this.#runner, guardQuery(query, this.policy), this.budget, isAlone));
  }

  /** Reads run one at a time, so that a request holds one connection, and stops once its budget is spent. */
  private inTurn<T>(read: () => Promise<T>): Promise<T> {
    return (this.lastRead = (this.lastRead ?? Promise.resolve()).then(read, read));
  }
}

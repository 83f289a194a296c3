import { errorAt, type InputPath } from '../base/errors';
import { sum } from '../base/lists';
import type { Model, Row } from '../datamodel/model';
import { and } from '../query/filter';
import { parseFilter } from '../query/parse-filter';
import { parseTarget, type Target } from '../query/target';
import { eachItem, Input } from '../query/input';
import { createRows } from './nested-create';
import { updateInBulk, updateRow, upsertRow } from './nested-update';
import { parseRow } from './parse-row';
import type { PendingWrites } from './pending';
import { nestedRecords, type RowWrite } from './plan';
import { atVersion, deleteMatching, explainMiss } from './rows';
import type { WriteScope } from './scope';
import { createTree } from './tree';

/** Prisma's arguments for a write, not yet parsed. Error paths start at these names. */
export interface WriteArgs {
  where?: unknown;
  data?: unknown;
  create?: unknown;
  update?: unknown;
  expectedVersion?: number;
}

/** Every write of a model: validated, then run under the viewer's rules. It exists only inside a transaction. */
export class Writer {
  readonly #scope: WriteScope;

  constructor(
    scope: WriteScope,
    private readonly pending: PendingWrites,
  ) {
    this.#scope = scope;
  }

  /** Validates the rows of a create, without writing them. */
  prepare(model: Model, data: unknown, path: InputPath): RowWrite[] {
    this.#scope.policy.writable(model, 'create');
    return this.read((input) => {
      const writes = eachItem(data, path, (item, here) => parseRow(model, item, 'create', here, input));
      this.#scope.budget.spendRecords(sum(writes.map((write) => 1 + nestedRecords(write))));
      return writes;
    });
  }

  createPrepared(model: Model, writes: RowWrite[]): Promise<Row[]> {
    return this.run(
      async (scope) =>
        (await createTree(scope, model, writes)) ??
        createRows(
          scope,
          model,
          writes.map((write) => ({ write })),
        ),
    );
  }

  /** `data` is one row or a list. The rows that come back have their keys, and some other columns. */
  create(model: Model, { data }: WriteArgs): Promise<Row[]> {
    return this.createPrepared(model, this.prepare(model, data ?? null, ['data']));
  }

  update(model: Model, { where, data, expectedVersion }: WriteArgs): Promise<Row> {
    this.#scope.policy.writable(model, 'update');
    const { target, write } = this.read((input) => {
      const target = parseTarget(model, where, ['where'], input);
      const write = parseRow(model, data, 'update', ['data'], input);
      this.#scope.budget.spendRecords(nestedRecords(write));
      return { target, write };
    });
    return this.run((scope) => updateRow(scope, target, write, expectedVersion));
  }

  upsert(model: Model, args: WriteArgs): Promise<Row> {
    if (!this.#scope.policy.viewer) this.#scope.policy.writable(model, 'create');
    const { target, create, update } = this.read((input) => {
      const target = parseTarget(model, args.where, ['where'], input);
      const create = parseRow(model, args.create, 'create', ['create'], input);
      const update = parseRow(model, args.update, 'update', ['update'], input);
      this.#scope.budget.spendRecords(Math.max(1 + nestedRecords(create), nestedRecords(update)));
      return { target, create, update };
    });
    return this.run((scope) => upsertRow(scope, target, create, update));
  }

  /** Deletes one row, and returns what `readFirst` made of it beforehand. */
  async delete<T>(model: Model, args: WriteArgs, readFirst: (target: Target) => Promise<T>): Promise<T> {
    const { where, expectedVersion } = args;
    this.#scope.policy.writable(model, 'delete');
    const target = this.read((input) => parseTarget(model, where, ['where'], input));
    const before = await readFirst(target);
    return this.run(async (scope) => {
      const filter = and(target.filter, atVersion(model, expectedVersion));
      if (await deleteMatching(scope, model, filter, ['where'])) return before;
      throw await explainMiss(scope, model, 'delete', target, expectedVersion);
    });
  }

  updateMany(model: Model, { where, data }: WriteArgs): Promise<number> {
    this.#scope.policy.writable(model, 'update');
    const { filter, write } = this.read((input) => ({
      filter: bulkFilter(model, where, input),
      write: parseRow(model, data, 'bulk', ['data'], input),
    }));
    return this.run((scope) => updateInBulk(scope, filter, write));
  }

  deleteMany(model: Model, { where }: WriteArgs): Promise<number> {
    this.#scope.policy.writable(model, 'delete');
    const filter = this.read((input) => bulkFilter(model, where, input));
    return this.run((scope) => deleteMatching(scope, model, filter, ['where']));
  }

  private run<T>(write: (scope: WriteScope) => Promise<T>): Promise<T> {
    return this.pending.start(async () => {
      const scope: WriteScope = { ...this.#scope, afterWrites: [] };
      const result = await write(scope);
      for (const hook of scope.afterWrites) await hook();
      return result;
    });
  }

  private read<T>(parse: (input: Input) => T): T {
    return Input.read(this.#scope.policy, parse);
  }
}

function bulkFilter(model: Model, where: unknown, input: Input): Target['filter'] {
  const filter = input.strictly((strict) => parseFilter(model, where, ['where'], strict));
  if (filter !== true) return filter;
  throw errorAt('BAD_USER_INPUT', ['where'], `This sets no condition, so it would change every ${model.name}.`);
}

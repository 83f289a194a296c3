import { errorAt, type InputPath, type TrellisError } from '../base/errors';
import { inSlices } from '../base/lists';
import { idOf, type Column, type Model, type Row } from '../datamodel/model';
import { holds } from '../query/evaluate';
import { and, columnsIn, idIn, type Filter } from '../query/filter';
import { toPrismaWhere } from '../query/to-prisma';
import { parseRule } from '../rules/parse-rule';
import type { Policy } from '../rules/policy';
import { selecting, tableOf, type UnguardedClient } from '../query/tables';
import { notAllowed } from './refusals';

/** A condition that a row must satisfy once it is written. */
export interface Check {
  filter: Filter;
  /** If set, the check applies only to rows in which this column was written. */
  column?: Column;
  refuse(path: InputPath): TrellisError;
}

export interface WrittenRow {
  /** What is known of the stored row. */
  row: Row;
  /** The values that were written. */
  values: Row;
  path: InputPath;
}

/** The checks that a write of these columns calls for. An update needs none that it cannot have broken. */
export function checksFor(policy: Policy, model: Model, action: 'create' | 'update', written: Column[]): Check[] {
  const rowChecks: Check[] = [
    {
      filter: policy.writable(model, action),
      refuse: (path) => notAllowed(model, action === 'create' ? 'create' : 'make this change to', path),
    },
    ...(model.definition.constraints ?? []).map(({ where, field, message }) => ({
      filter: parseRule(model, where),
      refuse: (path: InputPath) => errorAt('BAD_USER_INPUT', [...path, field], message),
    })),
  ];
  const fieldChecks = written.map((column): Check => {
    const name = column.relation?.name ?? column.name;
    return {
      filter: policy.writableField(column),
      column,
      refuse: (path) => errorAt('FORBIDDEN', [...path, name], `You may not set ${model.name}.${name} to this.`),
    };
  });
  const isAffected = ({ filter }: Check): boolean =>
    action === 'create' || columnsIn(filter).some((column) => written.includes(column));
  return [...rowChecks.filter(isAffected), ...fieldChecks].filter(({ filter }) => filter !== true);
}

/** Refuses what the values alone rule out, so that no other error, such as a taken value, is reported first. */
export function verifyValues(checks: Check[], values: Row, path: InputPath): void {
  const failed = checks.find((check) => appliesTo(check, values) && holds(check.filter, values) === false);
  if (failed) throw failed.refuse(path);
}

/** Throws unless every row passes. It asks the database only about what the known values leave open. */
export async function verifyRows(
  client: UnguardedClient,
  model: Model,
  checks: Check[],
  written: WrittenRow[],
): Promise<void> {
  for (const check of checks) {
    const doubtful = written.filter(({ row, values }) => appliesTo(check, values) && holds(check.filter, row) !== true);
    const passed = await inSlices(
      doubtful.map(({ row }) => idOf(model, row)),
      (ids) =>
        tableOf(client, model).findMany({
          where: toPrismaWhere(model, and(idIn(model, ids), check.filter)),
          select: selecting([model.id]),
        }),
    );
    const passedIds = new Set(passed.map((row) => idOf(model, row)));
    const failed = doubtful.find(({ row }) => !passedIds.has(idOf(model, row)));
    if (failed) throw check.refuse(failed.path);
  }
}

function appliesTo({ column }: Check, values: Row): boolean {
  return !column || column.name in values;
}

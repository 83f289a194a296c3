import { throwIfAny, type InputPath, type Problem } from '../base/errors';
import type { Fields } from '../base/objects';
import type { Column, Model, Row } from '../datamodel/model';
import { isValidated, validate } from '../datamodel/validation';
import { Arithmetic } from './arithmetic';
import { checksFor, verifyRows, verifyValues, writtenColumns, type Check } from './checks';
import type { NewLink } from './foreign-keys';
import { selecting, toPrismaData, withTable } from './prisma';
import { atInput } from './refusals';
import { usefulColumns, type WriteScope } from './scope';

// What an update does whether or not it locks its rows first.

export interface Change {
  model: Model;
  values: Row;
  links?: NewLink[];
  path: InputPath;
  /** Rows that this transaction wrote and the new values refer to, by relation name. */
  parents?: Row;
  /** This continues an update that has raised the version already. */
  isContinued?: boolean;
  /** Only a link to the row changes. Unless that moves its version or time, the row is not written. */
  isFarEnd?: boolean;
}

export function checkValues({ policy }: WriteScope, { model, path }: Change, rows: Row[]): Check[] {
  const checks = checksFor(policy, model, 'update', writtenColumns(model, rows));
  for (const values of rows) verifyValues(checks, values, path);
  return checks;
}

/** The columns whose new values the database works out, and which have a validator to pass. */
export function computedColumns(model: Model, values: Row): Column[] {
  return writtenColumns(model, [values]).filter(
    (column) => values[column.name] instanceof Arithmetic && isValidated(column),
  );
}

export async function checkStored(
  scope: WriteScope,
  change: Change,
  checks: Check[],
  written: Parameters<typeof verifyRows>[3],
): Promise<void> {
  const { model, values, path } = change;
  const problems: Problem[] = [];
  for (const column of computedColumns(model, values)) {
    for (const value of new Set(written.map(({ row }) => row[column.name]))) {
      if (value !== null) validate(column, value, scope.policy.viewer, [...path, column.name], problems);
    }
  }
  throwIfAny(problems);
  await verifyRows(scope, model, checks, written);
}

export function dataOf({ model, isContinued }: Change, values: Row): Row {
  const data = toPrismaData(model, values);
  if (model.version && !isContinued) data[model.version.name] = { increment: 1 };
  for (const { name, isUpdatedAt } of model.columns.values()) {
    if (isUpdatedAt && !Object.hasOwn(values, name)) data[name] = new Date();
  }
  return data;
}

export function writeChange(scope: WriteScope, change: Change, values: Row, where: Fields): Promise<Row[]> {
  const { model, path } = change;
  const args = {
    where,
    data: dataOf(change, values),
    select: selecting([...usefulColumns(model), ...computedColumns(model, values)]),
  };
  return withTable(scope, model, (table) => table.updateManyAndReturn(args)).catch((error: unknown) => {
    throw atInput(error, scope, model, values, path);
  });
}

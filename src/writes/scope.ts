import type { Limits } from '../base/limits';
import { columnNamed, type Column, type Model, type Row } from '../datamodel/model';
import { isWide } from '../datamodel/sizes';
import type { RowEvent } from './events';
import { toPrismaValue } from '../query/to-prisma';
import type { Policy } from '../rules/policy';
import type { Reader } from '../rules/reader';
import type { UnguardedClient } from '../query/tables';
import { Arithmetic } from './plan';

/** What the statements of one transaction share. */
export interface WriteScope {
  client: UnguardedClient;
  policy: Policy;
  reader: Reader;
  limits: Limits;
  /** Sent when the transaction commits. */
  events: RowEvent[];
}

/** The columns that a write returns: enough to link rows and to settle most checks without another statement. */
export function smallColumns(model: Model): Column[] {
  return [...model.columns.values()].filter(
    (column) => column === model.id || column.relation || (!isWide(column) && column.type !== 'DateTime'),
  );
}

export function toPrismaData(model: Model, values: Row): Row {
  const data: Row = {};
  for (const [name, value] of Object.entries(values)) {
    data[name] =
      value instanceof Arithmetic
        ? { [value.operation]: value.operand }
        : toPrismaValue(columnNamed(model, name), value);
  }
  return data;
}

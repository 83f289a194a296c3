import type { Row } from '../datamodel/model';
import type { Order } from '../query/order';
import type { Field } from '../query/query';
import { decodeValue } from './values';

/** PostgreSQL names the members of a record f1, f2 and so on. */
const members: string[] = [];
const memberAt = (record: unknown, index: number): unknown => (record as Row)[(members[index] ??= `f${index + 1}`)];

/** Turns the JSON of a statement into rows with the types that Prisma Client gives, and counts them. */
export class Decoder {
  rows = 0;

  field(field: Field, value: unknown, order: Order = []): unknown {
    switch (field.kind) {
      case 'column':
        return decodeValue(field.column, value);
      case 'list':
        this.rows += (value as unknown[]).length;
        return (value as unknown[]).map((record) => this.record(field.fields, record, field.page?.order));
      case 'one':
        if (value === null) return null;
        this.rows += 1;
        return this.record(field.fields, value, field.page?.order);
      case 'each':
        return (value as unknown[]).map((record) => record && this.record(field.fields, record));
      case 'figures':
        if (!field.groups) return this.record(field.fields, value);
        this.rows += (value as unknown[]).length;
        return (value as unknown[]).map((record) => this.record(field.fields, record));
      case 'bundle': {
        const parts = this.record(field.fields, value, order);
        return field.finish ? field.finish(parts) : parts;
      }
      case 'position':
        return order.map(({ column }, index) =>
          column ? decodeValue(column, memberAt(value, index)) : memberAt(value, index),
        );
      default:
        return value;
    }
  }

  record(fields: Field[], record: unknown, order?: Order): Row {
    const row: Row = {};
    for (let index = 0; index < fields.length; index++) {
      const field = fields[index] as Field;
      row[field.name] = this.field(field, memberAt(record, index), order);
    }
    return row;
  }
}

import { keyOf, keyText } from '../datamodel/keys';
import type { Model, Row } from '../datamodel/model';
import { sql, type Runner } from '../db/runner';
import { isSameValue, type NewLink } from './foreign-keys';

export const EVENT_CHANNEL = 'trellis_events';

/** A notification holds at most 8,000 bytes. */
const PAYLOAD_BYTES = 7_500;

/** An event carries an id only. Each subscriber reads the row under their own rights. */
export interface RowEvent {
  name: string;
  id: string;
}

function matches(values: Row, row: Row): boolean {
  return Object.entries(values).every(([name, value]) => isSameValue(row[name], value));
}

/** A key as one text: its value, or the JSON list of its values if it has several. */
export function idText(model: Model, row: Row): string {
  const text = keyText(model, row);
  return keyOf(model, row).length > 1 ? text : String((JSON.parse(text) as unknown[])[0]);
}

/** Whether an update with these values could set off an event. */
export function watchesAny({ definition }: Model, values: Row, links: NewLink[]): boolean {
  const linked = links.flatMap(({ relation }) => relation.foreignKey?.columns ?? []);
  return Object.values(definition.events ?? {})
    .flatMap(Object.keys)
    .some((name) => Object.hasOwn(values, name) || linked.some((column) => column.name === name));
}

/** The events of a row that was created, or that was `before` until an update. */
export function eventsOf(model: Model, after: Row, before?: Row): RowEvent[] {
  return Object.entries(model.definition.events ?? {})
    .filter(([, values]) => matches(values, after) && !(before && matches(values, before)))
    .map(([name]) => ({ name, id: idText(model, after) }));
}

/** PostgreSQL delivers a notification when its transaction commits, and never if it does not. */
export async function sendEvents(runner: Runner, events: RowEvent[]): Promise<void> {
  const payloads: string[][] = [];
  let room = 0;
  for (const { name, id } of events) {
    const entry = JSON.stringify([name, id]);
    const size = Buffer.byteLength(entry) + 1;
    if (size > room) {
      payloads.push([]);
      room = PAYLOAD_BYTES;
    }
    payloads.at(-1)?.push(entry);
    room -= size;
  }
  if (payloads.length === 0) return;
  const list = payloads.map((entries) => `[${entries.join(',')}]`);
  await runner.query(sql`SELECT pg_notify(${EVENT_CHANNEL}, payload) FROM unnest(${list}::text[]) AS payload`);
}

export function readEvents(payload: string): RowEvent[] {
  return (JSON.parse(payload) as [string, string][]).map(([name, id]) => ({ name, id }));
}

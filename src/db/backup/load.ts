import type { Client } from 'pg';
import { OperatorError } from '../../base/operator-error';
import type { Report } from '../target';
import type { Table } from './catalog';
import type { Entry } from './file';

const ROWS_PER_INSERT = 2_000;
const LENGTH_PER_INSERT = 4_000_000;

/** Gathers one table's rows, and inserts them many to a statement. */
class TableLoader {
  private readonly insert: string;
  private rows: string[] = [];
  private length = 0;

  constructor(
    private readonly client: Client,
    { name, columns }: Table,
  ) {
    const values = columns.map(({ type }, i) => `(value ->> ${i})::${type}`);
    this.insert = `
      INSERT INTO ${name} (${columns.map((column) => column.name).join(', ')}) OVERRIDING SYSTEM VALUE
      SELECT ${values.join(', ')} FROM jsonb_array_elements($1)`;
  }

  async add(values: (string | null)[]): Promise<void> {
    const row = JSON.stringify(values);
    this.rows.push(row);
    this.length += row.length;
    if (this.rows.length >= ROWS_PER_INSERT || this.length >= LENGTH_PER_INSERT) await this.flush();
  }

  async flush(): Promise<void> {
    if (this.rows.length > 0) await this.client.query(this.insert, [`[${this.rows.join(',')}]`]);
    this.rows = [];
    this.length = 0;
  }
}

/** Names in the file only pick among the database's own, so nothing from the file becomes SQL. */
function matchingTable(tables: Table[], saved: { name: string; columns: string[] }): Table {
  const table = tables.find(({ name }) => name === saved.name);
  if (table && table.columns.map(({ name }) => name).join() === saved.columns.join()) return table;
  throw new OperatorError(
    `The backup's table ${saved.name} (${saved.columns.join(', ')}) is not one that the migrations make. ` +
      'It was changed outside them, or a migration was edited. Nothing was restored.',
  );
}

export async function loadEntries(
  client: Client,
  tables: Table[],
  entries: AsyncIterable<Entry>,
  report: Report,
): Promise<void> {
  let loader: TableLoader | undefined;
  for await (const entry of entries) {
    if (entry.kind === 'row') await loader?.add(entry.values);
    else await loader?.flush();

    if (entry.kind === 'table') {
      loader = new TableLoader(client, matchingTable(tables, entry));
      report(`Restoring ${entry.name}`);
    }
    if (entry.kind === 'sequence') await client.query('SELECT setval($1, $2)', [entry.name, entry.value]);
  }
}

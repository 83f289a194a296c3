import { LRUCache } from 'lru-cache';
import type { Connection } from 'pg';

const MAX_STATEMENTS = 200;
/** PostgreSQL's plan for a statement takes many times the memory of its text. */
const MAX_TOTAL_LENGTH = 500_000;
const MAX_LENGTH = 50_000;

/** The prepared statements of one connection. Callers can cause ever-new SQL, so the least used are closed. */
export class PreparedStatements {
  private readonly names: LRUCache<string, string>;
  private count = 0;

  constructor(wire: Connection) {
    const { parsedStatements } = wire as Connection & { parsedStatements: Record<string, string> };
    this.names = new LRUCache({
      max: MAX_STATEMENTS,
      maxSize: MAX_TOTAL_LENGTH,
      sizeCalculation: (_name, sql) => sql.length,
      dispose: (name) => {
        // Sent ahead of the next statement, at no cost of a round trip. `pg` has no call for this.
        wire.close({ type: 'S', name }, true);
        delete parsedStatements[name];
      },
    });
  }

  has(sql: string): boolean {
    return this.names.has(sql);
  }

  nameFor(sql: string): string | undefined {
    if (sql.length > MAX_LENGTH) return undefined;
    let name = this.names.get(sql);
    if (!name) this.names.set(sql, (name = `s${++this.count}`));
    return name;
  }

  clear(): void {
    this.names.clear();
  }
}

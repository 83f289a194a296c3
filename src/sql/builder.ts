import type { Model, Relation } from '../datamodel/model';
import { linkTable, tableName } from './names';

/** Says where a parameter's value is in any request of the same shape: in which part, and how to take it out. */
export interface Binding {
  slot: number;
  read: (part: never, index: number) => unknown;
  index: number;
}

/** Where rows and many-to-many links are read from. */
export interface Sources {
  table(model: Model): string;
  links(relation: Relation): string;
}

export const PRESENT: Sources = { table: tableName, links: (relation) => linkTable(relation).table };

/** The state of writing one statement. It sees which parts of a request hold values, but never puts a value in the SQL. */
export class Builder {
  readonly bindings: Binding[] = [];
  /** The entries of the statement's WITH clause. */
  readonly withEntries: string[] = [];
  sources: Sources = PRESENT;
  private aliases = 0;

  /** `slots` numbers the parts that hold values, as shape.ts found them. */
  constructor(private readonly slots: ReadonlyMap<object, number>) {}

  alias(): string {
    return `t${++this.aliases}`;
  }

  /** `read` is kept with the SQL, so it must be a function that closes over nothing of this request. */
  parameter<Part extends object>(part: Part, read: (part: Part, index: number) => unknown, index: number = 0): string {
    const slot = this.slots.get(part);
    if (slot === undefined) throw new Error('The shape of a statement lacks one of its values.');
    return `$${this.bindings.push({ slot, read, index })}`;
  }

  /** Adds to the WITH clause, and returns the name. */
  define(sql: string): string {
    const name = this.alias();
    this.withEntries.push(`${name} AS MATERIALIZED (${sql})`);
    return name;
  }

  statement(select: string): string {
    return this.withEntries.length > 0 ? `WITH ${this.withEntries.join(', ')} ${select}` : select;
  }
}

export function bind(bindings: Binding[], parts: object[]): unknown[] {
  return bindings.map(({ slot, read, index }) => read(parts[slot] as never, index));
}

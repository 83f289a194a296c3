import type { Column, Model, Relation } from '../datamodel/model';
import type { Moment } from '../query/query';
import { PRESENT, type Builder, type Sources } from './builder';
import { loggedSinceSql, sourceOfLinks } from './change-log';
import { identifier, literal } from './names';

const readPart = ({ from, running, done }: Moment, index: number): unknown => [from, running, done][index];
const namesOf = (columns: Iterable<Column>): string[] => Array.from(columns, ({ dbName }) => identifier(dbName));

/** The logged tables as they were at a moment: their present rows, with every later change undone from the change log. */
class Past implements Sources {
  private readonly undone: string;
  private readonly firstImages = new Map<string, string>();

  constructor(
    moment: Moment,
    private readonly builder: Builder,
  ) {
    const [from, running, done] = [0, 1, 2].map((index) => builder.parameter(moment, readPart, index)) as [
      string,
      string,
      string,
    ];
    this.undone = builder.define(
      `SELECT * FROM trellis.change_log WHERE ${loggedSinceSql(from, running)} AND xid <> ALL (${done}::xid8[])`,
    );
  }

  table(model: Model): string {
    const table = PRESENT.table(model);
    return model.hasLoggedDeletes
      ? this.rows(table, model.name, namesOf(model.key), namesOf(model.columns.values()))
      : table;
  }

  links(relation: Relation): string {
    const [table, ends] = [PRESENT.links(relation), ['"A"', '"B"']];
    return relation.hasLoggedLinks ? this.rows(table, sourceOfLinks(relation), ends, ends) : table;
  }

  private rows(table: string, source: string, key: string[], columns: string[]): string {
    let images = this.firstImages.get(table);
    if (!images) {
      const imageKey = key.map((name) => `image.${name}`).join(', ');
      images = this.builder.define(
        `SELECT DISTINCT ON (${imageKey}) entry.is_new AS "#new", image.* ` +
          `FROM ${this.undone} entry, json_populate_record(NULL::${table}, entry.image) image ` +
          `WHERE entry.source = ${literal(source)} ORDER BY ${imageKey}, entry.id`,
      );
      this.firstImages.set(table, images);
    }
    const both = `SELECT FALSE AS "#old", ${columns.join(', ')} FROM ${table} UNION ALL SELECT TRUE, ${columns.join(', ')} FROM ${images} WHERE NOT "#new"`;
    // The changed rows are taken out around the union. Within it, the condition would keep joins from using the table's indexes.
    return `(SELECT * FROM (${both}) versions WHERE "#old" OR (${key.join(', ')}) NOT IN (SELECT ${key.join(', ')} FROM ${images}))`;
  }
}

/** Writes a part of a statement that reads from the past. */
export function inThePast(moment: Moment, builder: Builder, write: () => string): string {
  const { sources } = builder;
  builder.sources = new Past(moment, builder);
  const sql = write();
  builder.sources = sources;
  return sql;
}

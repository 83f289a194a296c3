import { errorAt, type InputPath } from '../base/errors';
import { groupBy } from '../base/lists';
import { canonicalJson } from '../base/objects';
import { isLinked, linkTo, noLink, valuesOf } from '../datamodel/keys';
import {
  columnNamed,
  valueIn,
  type Column,
  type ForeignKey,
  type Model,
  type Relation,
  type Row,
} from '../datamodel/model';
import { notFound } from '../query/target';
import { findEach, type WriteScope } from './scope';

/** A relation that a write points at a row, or with null at none. The written row holds its foreign key. */
export interface NewLink {
  relation: Relation;
  target: Row | null;
  path: InputPath;
}

export function isSameValue(one: unknown, other: unknown): boolean {
  return one === other || (typeof one === 'object' && canonicalJson(one) === canonicalJson(other));
}

export const isShared = ({ relations }: Column): boolean => relations.length > 1;

export function hasSharedColumn({ foreignKey }: Relation): boolean {
  return foreignKey?.columns.some(isShared) ?? false;
}

/**
 * A row's values with the foreign keys of its links. Relations that share a column, such as a tenant's, must agree on it.
 * Connecting one of them does not move a stored row, `before`, to another tenant: that takes all of them, or the column.
 */
export function withLinks(given: Row, links: NewLink[], before?: Row): Row {
  const values = { ...given };
  const isWhollyShared = ({ relation }: NewLink): boolean => relation.foreignKey?.columns.every(isShared) ?? false;
  const isLinkedNow = (other: Relation): boolean => links.some(({ relation }) => relation === other);
  for (const link of links.toSorted((a, b) => Number(isWhollyShared(b)) - Number(isWhollyShared(a)))) {
    const { relation, target, path } = link;
    const foreignKey = relation.foreignKey as ForeignKey;
    for (const [name, value] of Object.entries(target ? linkTo(foreignKey, target) : noLink(foreignKey))) {
      if (target && (value ?? null) === null) {
        throw errorAt(
          'BAD_USER_INPUT',
          path,
          `This ${relation.target.name} lacks the value by which it would be referred to.`,
        );
      }
      const column = columnNamed(relation.model, name);
      const isKept = !isWhollyShared(link) && !column.relations.every(isLinkedNow) && before?.[name] !== null;
      const settled = Object.hasOwn(values, name) ? values[name] : isKept ? before?.[name] : undefined;
      if (settled === undefined) values[name] = value;
      else if (!isSameValue(settled, value)) {
        throw errorAt(
          'BAD_USER_INPUT',
          path,
          `This ${relation.target.name} does not fit the ${name} of the ${relation.model.name}.`,
        );
      }
    }
  }
  return values;
}

/** The links that the values still make. A hook may have changed a foreign key. */
export function linksKeptIn(values: Row, links: NewLink[]): NewLink[] {
  return links.filter(({ relation, target }) => {
    const { columns, references } = relation.foreignKey as ForeignKey;
    return target !== null && isSameValue(valuesOf(columns, values), valuesOf(references, target));
  });
}

/** A row as it is about to be stored, with the foreign key columns that were written without a look at their targets. */
export interface Referrer {
  row: Row;
  unchecked: Column[];
  links: NewLink[];
  path: InputPath;
}

/** The foreign key columns among the values, but not those that only repeat what `fromViewer` would fill in. */
export function givenForeignKeys({ policy: { viewer } }: WriteScope, model: Model, values: Row): Column[] {
  return Object.keys(values)
    .map((name) => columnNamed(model, name))
    .filter(({ relations }) => relations.length > 0)
    .filter((column) => !viewer || !isSameValue(valueIn(values, column), fillingOf(column, viewer)));
}

function fillingOf(column: Column, viewer: NonNullable<WriteScope['policy']['viewer']>): unknown {
  try {
    return column.model.fromViewer.get(column)?.(viewer);
  } catch {
    // The viewer lacks a claim, so the value that was given is checked like any other.
    return undefined;
  }
}

function refersToItself({ model, target, foreignKey }: Relation, row: Row): boolean {
  const { columns, references } = foreignKey as ForeignKey;
  return model === target && isSameValue(valuesOf(columns, row), valuesOf(references, row));
}

/** Writing a foreign key is a connect, and needs the same: a record at the other end that the viewer can read. */
export async function checkReferences(scope: WriteScope, referrers: Referrer[]): Promise<void> {
  const { policy } = scope;
  const references = referrers.flatMap(({ row, unchecked, links, path }) =>
    [...new Set(unchecked.flatMap(({ relations }) => relations))]
      // Without rules, the database's own check is enough. It may be deferred, which lets a cycle be created.
      .filter(({ model, target }) => (policy.seesAllModels ? !model.hasForeignKeys : target.isExposed))
      .filter((relation) => !refersToItself(relation, row))
      .filter(
        (relation) =>
          isLinked(relation.foreignKey as ForeignKey, row) && !links.some((link) => link.relation === relation),
      )
      .map((relation) => ({
        relation,
        row,
        path: [...path, (unchecked.findLast((column) => column.relations.includes(relation)) as Column).name],
      })),
  );
  for (const [{ target: model, foreignKey }, group] of groupBy(references, ({ relation }) => relation)) {
    const { columns, references: referred } = foreignKey as ForeignKey;
    const tuples = group.map(({ row }) => valuesOf(columns, row));
    const found = await findEach(scope, { model, columns: referred, tuples, filter: policy.readable(model) });
    const missing = group[found.indexOf(null)];
    if (missing) throw notFound(model, missing.path);
  }
}

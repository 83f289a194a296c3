import { type Sql, join, raw, sqltag } from '@prisma/client/runtime/client';
import type { InputPath } from '../base/errors';
import { groupBy, inSlices } from '../base/lists';
import { idOf, type Relation, type Row } from '../datamodel/model';
import { compare, idIn, related, type Filter } from '../query/filter';
import { updateAll } from './rows';
import type { WriteScope } from './scope';

/** A row that this transaction has written, and a readable one to be linked to it. */
export interface Pair {
  parent: Row;
  child: Row;
  path: InputPath;
  /** The child was created by this write, so linking it is no update of it. */
  isNew: boolean;
}

/** The rows on the other end of the parent's relation. */
export function relatedTo(relation: Relation, parent: Row): Filter {
  const { model, target, foreignKey, inverse } = relation;
  if (foreignKey) return parent[foreignKey.name] !== null && idIn(target, [parent[foreignKey.name]]);
  const id = idOf(model, parent);
  return inverse.foreignKey ? compare(inverse.foreignKey, 'equals', id) : related(inverse, idIn(model, [id]));
}

/** Links children to parents, on a relation whose foreign key is not in the parent. */
export async function attach(scope: WriteScope, relation: Relation, pairs: Pair[]): Promise<void> {
  const { model, target, inverse } = relation;
  const { foreignKey } = inverse;
  const existing = pairs.filter(({ isNew }) => !isNew);
  if (!foreignKey) {
    await touchFarEnds(scope, relation, existing);
    return insertLinks(scope, relation, pairs);
  }
  for (const [parent, group] of groupBy(existing, (pair) => pair.parent)) {
    const id = idOf(model, parent);
    const moving = group.filter(({ child }) => child[foreignKey.name] !== id);
    const [first] = moving;
    if (!first) continue;
    const ids = moving.map(({ child }) => idOf(target, child));
    const values = { [foreignKey.name]: id };
    await updateAll(scope, ids, { model: target, values, path: first.path, parents: { [inverse.name]: parent } });
  }
}

/** Unlinks readable children from their parent. They stay, without it. */
export async function detach(
  scope: WriteScope,
  relation: Relation,
  parent: Row,
  children: Row[],
  path: InputPath,
): Promise<void> {
  const { model, target, inverse } = relation;
  const ids = children.map((child) => idOf(target, child));
  if (inverse.foreignKey) {
    return updateAll(scope, ids, { model: target, values: { [inverse.foreignKey.name]: null }, path });
  }
  await touchFarEnds(
    scope,
    relation,
    children.map((child) => ({ child, path })),
  );
  const { table, own, other } = linkTable(relation);
  await inSlices(ids, async (slice) => [
    await execute(
      scope,
      sqltag`
      DELETE FROM ${table} WHERE ${own} = ${idOf(model, parent)} AND ${other} IN (${join(slice)})`,
    ),
  ]);
}

/** A many-to-many link is an update of the far end too, unless this side owns the links. */
async function touchFarEnds(
  scope: WriteScope,
  relation: Relation,
  ends: Pick<Pair, 'child' | 'path'>[],
): Promise<void> {
  const { model, target, name } = relation;
  const [first] = ends;
  if (!first || model.definition.ownsLinks?.includes(name)) return;
  const ids = ends.map(({ child }) => idOf(target, child));
  await updateAll(scope, ids, { model: target, values: {}, path: first.path });
}

/** Prisma would spend three statements on each parent; its link table takes them all in one. */
async function insertLinks(scope: WriteScope, relation: Relation, pairs: Pair[]): Promise<void> {
  const { table, own, other } = linkTable(relation);
  await inSlices(pairs, async (slice) => {
    const rows = slice.map(
      ({ parent, child }) => sqltag`(${idOf(relation.model, parent)}, ${idOf(relation.target, child)})`,
    );
    return [
      await execute(
        scope,
        sqltag`
        INSERT INTO ${table} (${own}, ${other}) VALUES ${join(rows)} ON CONFLICT DO NOTHING`,
      ),
    ];
  });
}

function execute({ client }: WriteScope, { text, values }: Sql): Promise<unknown> {
  return client.query({ text, values });
}

function linkTable({ linkTable: links, name }: Relation): Record<'table' | 'own' | 'other', Sql> {
  if (!links) throw new Error(`${name} is not a many-to-many relation.`);
  const identifier = (text: string): Sql => raw(`"${text.replaceAll('"', '""')}"`);
  return {
    table: identifier(links.name),
    own: identifier(links.ownColumn),
    other: identifier(links.ownColumn === 'A' ? 'B' : 'A'),
  };
}

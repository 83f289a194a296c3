import type { InputPath } from '../base/errors';
import { groupBy } from '../base/lists';
import { isLinked, linkTo, valuesOf } from '../datamodel/keys';
import type { Relation, Row } from '../datamodel/model';
import type { Statement } from '../db/runner';
import { amongRows, equalTo, related, type Filter } from '../query/filter';
import { deleteLinks, insertLinks } from '../sql/links';
import { linkChecks, verifyRows } from './checks';
import { isSameValue } from './foreign-keys';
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
export function relatedTo({ model, foreignKey, inverse }: Relation, parent: Row): Filter {
  if (foreignKey)
    return isLinked(foreignKey, parent) && equalTo(foreignKey.references, valuesOf(foreignKey.columns, parent));
  if (!inverse.foreignKey) return related(inverse, amongRows(model, [parent]));
  const values = valuesOf(inverse.foreignKey.references, parent);
  return !values.includes(null) && equalTo(inverse.foreignKey.columns, values);
}

/** Links children to parents, on a relation whose foreign key is not in the parent. */
export async function attach(scope: WriteScope, relation: Relation, pairs: Pair[]): Promise<void> {
  const { target: model, inverse } = relation;
  const { foreignKey } = inverse;
  const existing = pairs.filter(({ isNew }) => !isNew);
  if (!foreignKey) {
    if (pairs.length > 0) await writeLinks(scope, relation, existing, insertLinks(relation, pairs));
    return;
  }
  for (const [parent, group] of groupBy(existing, (pair) => pair.parent)) {
    const wanted = Object.entries(linkTo(foreignKey, parent));
    const moving = group.filter(({ child }) =>
      wanted.some(([name, value]) => value === null || !isSameValue(child[name], value)),
    );
    const path = moving[0]?.path ?? [];
    const change = {
      model,
      values: {},
      links: [{ relation: inverse, target: parent, path }],
      path,
      parents: { [inverse.name]: parent },
    };
    await updateAll(
      scope,
      moving.map(({ child }) => child),
      change,
    );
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
  const { target: model, inverse } = relation;
  if (inverse.foreignKey) {
    return updateAll(scope, children, { model, values: {}, links: [{ relation: inverse, target: null, path }], path });
  }
  const pairs = children.map((child) => ({ parent, child, path }));
  if (pairs.length > 0) await writeLinks(scope, relation, pairs, deleteLinks(relation, pairs));
}

/** A many-to-many link is an update of the far end too, unless this side owns the links. */
export function updatesFarEnds({ model, name }: Relation): boolean {
  return !model.definition.ownsLinks?.includes(name);
}

/** Runs a statement on the table of links, with the update of its far ends around it. */
async function writeLinks(
  scope: WriteScope,
  relation: Relation,
  ends: Pick<Pair, 'child' | 'path'>[],
  statement: Statement,
): Promise<void> {
  const { target: model, inverse } = relation;
  const updated = updatesFarEnds(relation) ? ends.map(({ child, path }) => ({ row: child, values: {}, path })) : [];
  const [first] = updated;
  if (first) {
    const rows = updated.map(({ row }) => row);
    await updateAll(scope, rows, { model, values: {}, path: first.path, isFarEnd: true });
  }
  await scope.runner.query(statement);
  if (first) await verifyRows(scope, model, linkChecks(scope.policy, inverse), updated);
}

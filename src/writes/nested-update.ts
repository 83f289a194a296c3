import { keyText, noLink } from '../datamodel/keys';
import { isDetachable, type Row } from '../datamodel/model';
import { amongRows, and, type Filter } from '../query/filter';
import { notFound, type Target } from '../query/target';
import { linkChecks, verifyRows } from './checks';
import type { NewLink } from './foreign-keys';
import { attach, detach, relatedTo } from './links';
import { addChildren, createRows, obtain } from './nested-create';
import type { RelationWrite, RowWrite } from './plan';
import { atVersion, deleteAll, deleteMatching, explainMiss, findReadable, findTargets, requireTargets } from './rows';
import { lockRows, usefulColumns, type WriteScope } from './scope';
import { updateMatching, updateRows, writableAmong } from './update';
import type { Change } from './update-steps';

/** The row being updated, and the links that have been decided for it but not yet stored. */
interface Parent {
  row: Row;
  links: Map<RelationWrite['relation'], NewLink>;
  isWritten: boolean;
}

/** Updates one row, then runs its nested operations: removals, then updates, then additions. */
export async function updateRow(
  scope: WriteScope,
  target: Target,
  write: RowWrite,
  expectedVersion?: number,
): Promise<Row> {
  const { model, path, values, relations } = write;
  // A rule may span columns and foreign keys, so they are stored together, once the keys are known.
  const waitsForLinks = relations.some(({ relation }) => relation.foreignKey);
  const where = writableAmong(scope, model, 'update', and(target.filter, atVersion(model, expectedVersion)));
  const [row] = await (waitsForLinks
    ? lockRows(scope, model, where, usefulColumns(model))
    : updateRows(scope, where, { model, path, values }));
  if (!row) throw await explainMiss(scope, model, 'update', target, expectedVersion);

  const parent: Parent = { row, links: new Map(), isWritten: !waitsForLinks };
  const additions: RelationWrite[] = [];
  for (const nested of relations) additions.push(await runRemovals(scope, parent, nested));
  for (const nested of additions) await runUpdates(scope, parent, nested);

  for (const nested of additions) if (nested.relation.foreignKey) await chooseLink(scope, parent, nested);
  const isDue = !parent.isWritten || parent.links.size > 0 || Object.keys(values).length > 0;
  if (waitsForLinks && isDue) await store(scope, parent, { model, path, values, links: [...parent.links.values()] });
  for (const nested of additions) if (!nested.relation.foreignKey) await addToRelation(scope, parent.row, nested);
  const checks = relations.flatMap(({ relation }) => (relation.linkTable ? linkChecks(scope.policy, relation) : []));
  await verifyRows(scope, model, checks, [{ row: parent.row, values, path }]);
  return parent.row;
}

/** Updates the target if the viewer can read it, and creates it otherwise. */
export async function upsertRow(scope: WriteScope, target: Target, create: RowWrite, update: RowWrite): Promise<Row> {
  const [existing] = await findReadable(scope, create.model, target.filter);
  if (existing) return updateRow(scope, target, update);
  const [row] = await createRows(scope, create.model, [{ write: create, target }]);
  return row as Row;
}

/** Updates the matching rows alike. Of nested operations it takes only a single relation's connect and disconnect. */
export async function updateInBulk(
  scope: WriteScope,
  filter: Filter,
  { model, path, values, relations }: RowWrite,
): Promise<number> {
  const links: NewLink[] = [];
  for (const { relation, connect, disconnect } of relations) {
    const [target = null] = await requireTargets(scope, relation.target, connect);
    const [given] = [...connect, ...disconnect];
    if (given) links.push({ relation, target, path: given.path });
  }
  return updateMatching(scope, filter, { model, path, values, links });
}

/** The row was locked under the update rule, so its key is enough to name it now. */
async function store(scope: WriteScope, parent: Parent, change: Change): Promise<void> {
  const { model, path } = change;
  const [row] = await updateRows(scope, amongRows(model, [parent.row]), { ...change, isContinued: parent.isWritten });
  if (!row) throw notFound(model, path);
  Object.assign(parent, { row, isWritten: true });
}

function relatedRows({ row, links }: Parent, { relation }: RelationWrite): Filter {
  const { foreignKey } = relation;
  return relatedTo(relation, foreignKey && links.has(relation) ? { ...row, ...noLink(foreignKey) } : row);
}

/** Returns the operations that are left, with the new members of a `set` among the connects. */
async function runRemovals(scope: WriteScope, parent: Parent, nested: RelationWrite): Promise<RelationWrite> {
  const { relation, path, set } = nested;
  const { target: model, foreignKey } = relation;
  const related = relatedRows(parent, nested);
  const rest = { ...nested, create: [...nested.create], connectOrCreate: [...nested.connectOrCreate] };
  const unlinked = { relation, target: null, path };

  if (set) {
    const wanted = (await requireTargets(scope, model, set)).map((row) => keyText(model, row));
    const current = new Map((await findReadable(scope, model, related)).map((row) => [keyText(model, row), row]));
    rest.connect = [...set.filter((_, index) => !current.has(wanted[index] as string)), ...nested.connect];
    for (const key of wanted) current.delete(key);
    await detach(scope, relation, parent.row, [...current.values()], [...path, 'set']);
  }

  if (foreignKey && nested.disconnect.length > 0 && related !== false) {
    await requireTargets(scope, model, nested.disconnect, related);
    parent.links.set(relation, unlinked);
  } else if (!foreignKey) {
    const linked = await findTargets(scope, model, nested.disconnect, related);
    await detach(scope, relation, parent.row, [...linked.values()], [...path, 'disconnect']);
  }

  const doomed = await requireTargets(scope, model, nested.delete, related);
  if (foreignKey && doomed.length > 0) {
    // Otherwise the deletion could cascade to the row that is being updated.
    await store(scope, parent, { model: relation.model, path: path.slice(0, -1), values: {}, links: [unlinked] });
  }
  await deleteAll(scope, model, doomed, [...path, 'delete']);
  for (const filter of nested.deleteMany)
    await deleteMatching(scope, model, and(related, filter), [...path, 'deleteMany']);
  return rest;
}

/** An upsert that finds nothing is handed on to the additions. */
async function runUpdates(scope: WriteScope, parent: Parent, nested: RelationWrite): Promise<void> {
  const { relation } = nested;
  const related = relatedRows(parent, nested);
  const within = (target: Target): Target => ({ ...target, filter: and(related, target.filter) });

  for (const { target, write } of nested.update) await updateRow(scope, within(target), write);
  for (const { filter, write } of nested.updateMany) await updateInBulk(scope, and(related, filter), write);
  for (const { target, create, update } of nested.upsert) {
    const [existing] = await findReadable(scope, relation.target, within(target).filter);
    if (existing) {
      await updateRow(scope, within(target), update);
    } else if (relation.isList) {
      const creation = { write: create, target, under: { relation, parent: parent.row } };
      const [child] = await createRows(scope, relation.target, [creation]);
      await attach(scope, relation, [{ parent: parent.row, child: child as Row, path: create.path, isNew: true }]);
    } else {
      nested.create.push(create);
    }
  }
}

async function chooseLink(scope: WriteScope, parent: Parent, nested: RelationWrite): Promise<void> {
  const { relation } = nested;
  const [chosen] = await obtain(scope, relation, [{ parent, nested }]);
  if (chosen) parent.links.set(relation, { relation, target: chosen.child, path: chosen.path });
}

async function addToRelation(scope: WriteScope, row: Row, nested: RelationWrite): Promise<void> {
  const { relation, path, create, connect, connectOrCreate } = nested;
  const { target: model } = relation;
  const isReplacing = !relation.isList && create.length + connect.length + connectOrCreate.length > 0;
  if (isReplacing && isDetachable(relation)) {
    await detach(scope, relation, row, await findReadable(scope, model, relatedTo(relation, row)), path);
  }
  await addChildren(scope, relation, [{ parent: row, nested }]);
}

import { checkLimit } from '../base/limits';
import { idOf, isDetachable, type Row } from '../datamodel/model';
import { and, idIn, type Filter } from '../query/filter';
import type { Target } from '../query/target';
import { attach, detach, relatedTo } from './links';
import { addChildren, createRows, obtain } from './nested-create';
import type { RelationWrite, RowWrite } from './plan';
import { notFound } from './refusals';
import { atVersion, deleteAll, deleteMatching, explainMiss, findKeys, findTargets, requireTargets } from './rows';
import type { WriteScope } from './scope';
import { updateMatching, updateRows } from './update';

/** The row being updated, and its foreign keys that have been decided but not yet stored. */
interface Parent {
  row: Row;
  links: Row;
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
  const filter = and(target.filter, atVersion(model, expectedVersion));
  const [row] = await updateRows(scope, filter, { model, path, values: waitsForLinks ? {} : values });
  if (!row) throw await explainMiss(scope, model, 'update', target, expectedVersion);

  const parent: Parent = { row, links: {} };
  const additions: RelationWrite[] = [];
  for (const nested of relations) additions.push(await runRemovals(scope, parent, nested));
  for (const nested of additions) await runUpdates(scope, parent, nested);

  for (const nested of additions) if (nested.relation.foreignKey) await chooseLink(scope, parent, nested);
  if (waitsForLinks) await store(scope, parent, write, { ...values, ...parent.links });
  for (const nested of additions) if (!nested.relation.foreignKey) await addToRelation(scope, parent.row, nested);
  return parent.row;
}

/** Updates the target if the viewer can read it, and creates it otherwise. */
export async function upsertRow(scope: WriteScope, target: Target, create: RowWrite, update: RowWrite): Promise<Row> {
  const [existing] = await findKeys(scope, create.model, target.filter);
  if (existing) return updateRow(scope, target, update);
  const [row] = await createRows(scope, create.model, [{ write: create, target }]);
  return row as Row;
}

async function store(
  scope: WriteScope,
  parent: Parent,
  { model, path }: Pick<RowWrite, 'model' | 'path'>,
  values: Row,
): Promise<void> {
  if (Object.keys(values).length === 0) return;
  const itself = idIn(model, [idOf(model, parent.row)]);
  const [row] = await updateRows(scope, itself, { model, path, values, isContinued: true });
  if (!row) throw notFound(model, path);
  parent.row = row;
}

function relatedRows({ row, links }: Parent, { relation }: RelationWrite): Filter {
  return relatedTo(relation, { ...row, ...links });
}

/** Returns the operations that are left, with the new members of a `set` among the connects. */
async function runRemovals(scope: WriteScope, parent: Parent, nested: RelationWrite): Promise<RelationWrite> {
  const { relation, path, set } = nested;
  const { target: model, foreignKey } = relation;
  const related = relatedRows(parent, nested);
  const rest = { ...nested, create: [...nested.create], connectOrCreate: [...nested.connectOrCreate] };

  if (set) {
    const wanted = await requireTargets(scope, model, set);
    const wantedIds = new Set(wanted.map((row) => idOf(model, row)));
    const current = await scope.reader.find({ model, filter: related, columns: [], take: scope.limits.rows + 1 });
    checkLimit('rows', current.length, scope.limits);
    const currentIds = new Set(current.map((row) => idOf(model, row)));
    const leaving = current.filter((row) => !wantedIds.has(idOf(model, row)));
    await detach(scope, relation, parent.row, leaving, [...path, 'set']);
    rest.connect = [...set.filter((_, index) => !currentIds.has(idOf(model, wanted[index] as Row))), ...nested.connect];
  }

  if (foreignKey && nested.disconnect.length > 0 && related !== false) {
    await requireTargets(scope, model, nested.disconnect, related);
    parent.links[foreignKey.name] = null;
  } else if (!foreignKey) {
    const linked = await findTargets(scope, model, nested.disconnect, related);
    await detach(scope, relation, parent.row, [...linked.values()], [...path, 'disconnect']);
  }

  const doomed = (await requireTargets(scope, model, nested.delete, related)).map((row) => idOf(model, row));
  if (foreignKey && doomed.length > 0) {
    // Otherwise the deletion could cascade to the row that is being updated.
    await store(scope, parent, { model: relation.model, path: path.slice(0, -1) }, { [foreignKey.name]: null });
  }
  await deleteAll(scope, model, doomed, [...path, 'delete']);
  for (const filter of nested.deleteMany) await deleteMatching(scope, model, and(related, filter));
  return rest;
}

/** An upsert that finds nothing is handed on to the additions. */
async function runUpdates(scope: WriteScope, parent: Parent, nested: RelationWrite): Promise<void> {
  const { relation } = nested;
  const related = relatedRows(parent, nested);
  const within = (target: Target): Target => ({ ...target, filter: and(related, target.filter) });

  for (const { target, write } of nested.update) await updateRow(scope, within(target), write);
  for (const { filter, write } of nested.updateMany) await updateMatching(scope, and(related, filter), write);
  for (const { target, create, update } of nested.upsert) {
    const [existing] = await findKeys(scope, relation.target, within(target).filter);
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
  if (chosen && relation.foreignKey) parent.links[relation.foreignKey.name] = idOf(relation.target, chosen.child);
}

async function addToRelation(scope: WriteScope, row: Row, nested: RelationWrite): Promise<void> {
  const { relation, path, create, connect, connectOrCreate } = nested;
  const { target: model } = relation;
  const isReplacing = !relation.isList && create.length + connect.length + connectOrCreate.length > 0;
  if (isReplacing && isDetachable(relation)) {
    await detach(scope, relation, row, await findKeys(scope, model, relatedTo(relation, row)), path);
  }
  await addChildren(scope, relation, [{ parent: row, nested }]);
}

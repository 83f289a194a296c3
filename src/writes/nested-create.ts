import { groupBy } from '../base/lists';
import { canonicalJson } from '../base/objects';
import type { Model, Relation, Row } from '../datamodel/model';
import type { Target } from '../query/target';
import type { NewRow } from './draft';
import { insertRows } from './insert';
import { attach, type Pair } from './links';
import type { RelationWrite, RowWrite } from './plan';
import { findTargets, requireTargets } from './rows';
import type { WriteScope } from './scope';

/** A row to create. */
export interface Creation {
  write: RowWrite;
  /** The row it is nested in, and the relation from there to here. */
  under?: { relation: Relation; parent: Row };
  /** What was looked for in vain, by a connectOrCreate or an upsert. */
  target?: Target;
}

/** The nested operations of one parent on one relation. */
export interface Nested<Parent> {
  parent: Parent;
  nested: RelationWrite;
}

type Obtained<Parent> = Omit<Pair, 'parent'> & { parent: Parent };

/**
 * Creates rows with everything nested in them. It works level by level, so the number of statements depends on the
 * shape of the input and not on the number of rows.
 */
export async function createRows(scope: WriteScope, model: Model, creations: Creation[]): Promise<Row[]> {
  if (creations.length === 0) return [];
  const drafts = creations.map(draft);

  for (const [relation, group] of byRelation(creations, drafts)) {
    if (!relation.foreignKey) continue;
    for (const { parent, child, isNew, path } of await obtain(scope, relation, group)) {
      parent.links.push({ relation, target: child, path });
      if (isNew) parent.parents[relation.name] = child;
    }
  }

  const rows = await insertRows(scope, model, drafts);
  for (const [relation, group] of byRelation(creations, rows)) {
    if (!relation.foreignKey) await addChildren(scope, relation, group);
  }
  return rows;
}

/** Runs the additions on a relation whose foreign key is not in the parents. */
export async function addChildren(scope: WriteScope, relation: Relation, group: Nested<Row>[]): Promise<void> {
  await attach(scope, relation, await obtain(scope, relation, group, (parent) => ({ relation, parent })));
}

/** Creates or finds the rows that `create`, `connectOrCreate` and `connect` name, in that order. */
export async function obtain<Parent>(
  scope: WriteScope,
  { target: model }: Relation,
  group: Nested<Parent>[],
  under: (parent: Parent) => Creation['under'] = () => undefined,
): Promise<Obtained<Parent>[]> {
  const creating = group.flatMap(({ parent, nested }) =>
    nested.create.map((write) => ({ parent, write, under: under(parent) })),
  );
  const created = await createRows(scope, model, creating);

  const either = group.flatMap(({ parent, nested }) =>
    nested.connectOrCreate.map(({ target, create }) => ({ parent, target, write: create, under: under(parent) })),
  );
  const settled = await findOrCreate(scope, model, either);

  const connecting = group.flatMap(({ parent, nested }) => nested.connect.map((target) => ({ parent, target })));
  const connected = await requireTargets(
    scope,
    model,
    connecting.map(({ target }) => target),
  );

  return [
    ...creating.map(({ parent, write }, i) => ({ parent, path: write.path, child: created[i] as Row, isNew: true })),
    ...either.map(({ parent, target }, i) => ({ parent, path: target.path, ...(settled[i] as Settled) })),
    ...connecting.map(({ parent, target }, i) => ({
      parent,
      path: target.path,
      child: connected[i] as Row,
      isNew: false,
    })),
  ];
}

type Settled = Pick<Pair, 'child' | 'isNew'>;
type Wanted = Creation & { target: Target };

async function findOrCreate(scope: WriteScope, model: Model, wanted: Wanted[]): Promise<Settled[]> {
  const found = await findTargets(
    scope,
    model,
    wanted.map(({ target }) => target),
  );
  // Several parents may ask for the same new row. The first creates it, and the others connect to it.
  const sameRow = groupBy(
    wanted.filter(({ target }) => !found.has(target)),
    (item) => (createsItsTarget(item) ? keysText(item.target) : item),
  );
  const groups = [...sameRow.values()];
  const firsts = groups.map(([first]) => first as Wanted);
  const rows = await createRows(scope, model, firsts);
  groups.forEach((group, index) => group.forEach(({ target }) => found.set(target, rows[index] as Row)));

  const creators = new Set(firsts);
  return wanted.map((item) => ({ child: found.get(item.target) as Row, isNew: creators.has(item) }));
}

function keysText({ keys }: Target): string {
  return canonicalJson([...keys].map(([{ name }, value]) => [name, value]));
}

function createsItsTarget({ write, target }: Creation): boolean {
  const keys = [...(target?.keys ?? [])];
  // A foreign key is not among the values yet.
  const isCreated = ([column, value]: (typeof keys)[number]): boolean =>
    column.relations.length > 0 || canonicalJson(write.values[column.name]) === canonicalJson(value);
  return keys.length > 0 && keys.every(isCreated);
}

function draft(creation: Creation): NewRow {
  const { write, under } = creation;
  const row: NewRow = {
    given: write.values,
    links: [],
    path: write.path,
    parents: {},
    wasMissing: createsItsTarget(creation),
  };
  const backToParent = under?.relation.inverse;
  if (under && backToParent?.foreignKey) {
    row.links.push({ relation: backToParent, target: under.parent, path: write.path });
    row.parents[backToParent.name] = under.parent;
  }
  return row;
}

function byRelation<Parent>(creations: Creation[], parents: Parent[]): Map<Relation, Nested<Parent>[]> {
  const all = creations.flatMap(({ write }, index) =>
    write.relations.map((nested) => ({ parent: parents[index] as Parent, nested })),
  );
  return groupBy(all, ({ nested }) => nested.relation);
}

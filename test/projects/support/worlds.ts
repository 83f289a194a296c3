import { DbNull } from '@prisma/client/runtime/client';
import { canonicalJson } from '../../../src/base/objects';
import type { Column, Model, Relation } from '../../../src/datamodel/model';
import { linkTable, tableName } from '../../../src/sql/names';
import type { Fixture } from './fixture';
import { randomFrom, type Random } from './random';
import { isInKey, keyValue, ROWS_PER_MODEL, valuesFor } from './values';

export interface Draft {
  number: number;
  isHidden: boolean;
  /** Draws for what the viewer may know, and for what they must not. */
  open: Random;
  secret: Random;
  values: Record<string, any>;
}

/** How a fixture's rows come to be hidden from its viewer. */
export interface Hiding {
  /** How many rows of a model the viewer reads, if not the usual five. */
  shown?: Record<string, number>;
  /** The values that hide or show a row. */
  place(model: string, draft: Draft): object;
}

const textOf = (columns: Column[], { values }: Draft) => canonicalJson(columns.map(({ name }) => values[name]));

function draftsOf(model: Model, hiding: Hiding, seed: unknown, secretSeed: unknown) {
  return Array.from({ length: ROWS_PER_MODEL }, (_, number) => {
    const isHidden = number >= (hiding.shown?.[model.name] ?? 5);
    const [open, secret] = [seed, `secret ${secretSeed}`].map((start) => randomFrom(start, model.name, number));
    const draft: Draft = { number, isHidden, open, secret, values: {} };
    const random = isHidden ? secret : open;
    for (const column of [...model.columns.values()].filter(({ relations }) => relations.length === 0)) {
      const values = valuesFor(column);
      let value = column.isList ? random.some(values, 3).slice(random.chance(0.3) ? 1 : 0) : random.pick(values);
      if (!column.isRequired && random.chance(0.3)) value = column.type === 'Json' ? DbNull : null;
      draft.values[column.name] = isInKey(column) ? keyValue(column, number) : value;
    }
    Object.assign(draft.values, hiding.place(model.name, draft));
    return draft;
  });
}

/** False if the row needs a record and none fits. */
function link(draft: Draft, { foreignKey, isRequired }: Relation, targets: Draft[]) {
  const { columns, references } = foreignKey!;
  // A readable row may hold the key of a hidden one, so keys are the same in both twins.
  const random = draft.isHidden && !columns.every(isInKey) ? draft.secret : draft.open;
  const fits = ({ values, isHidden }: Draft) =>
    (draft.isHidden || !isHidden || !isRequired) &&
    columns.every(({ name }, i) => !(name in draft.values) || draft.values[name] === values[references[i].name]);
  const target = isRequired || random.chance(0.7) ? random.pick(targets.filter(fits)) : undefined;
  columns.forEach(({ name }, i) => (draft.values[name] ??= target?.values[references[i].name] ?? null));
  return target !== undefined || !isRequired;
}

function makeWorld(models: Model[], hiding: Hiding, seed: unknown, secretSeed: unknown) {
  const rows = new Map(models.map((model) => [model, draftsOf(model, hiding, seed, secretSeed)]));
  const heldBy = (model: Model) => [...model.relations.values()].filter(({ foreignKey }) => foreignKey);
  const linked = new Set<Model>();
  function linkAll(model: Model) {
    if (linked.has(model)) return;
    linked.add(model);
    for (const { target } of heldBy(model)) linkAll(target);
    const whole = rows.get(model)!.filter((draft) => heldBy(model).every((r) => link(draft, r, rows.get(r.target)!)));
    const isFirst = (draft: Draft) =>
      model.uniqueKeys.every(
        ({ columns }) => whole.find((other) => textOf(columns, other) === textOf(columns, draft)) === draft,
      );
    rows.set(model, whole.filter(isFirst));
  }
  models.forEach(linkAll);

  const isReferredTo = (model: Model, draft: Draft) =>
    models
      .flatMap(heldBy)
      .some(
        ({ target, model: holder, foreignKey }) =>
          target === model &&
          rows
            .get(holder)!
            .some((other) => textOf(foreignKey!.columns, other) === textOf(foreignKey!.references, draft)),
      );
  for (const [model, drafts] of rows) {
    rows.set(
      model,
      drafts.filter((draft) => !draft.isHidden || isReferredTo(model, draft) || draft.secret.chance(0.7)),
    );
  }
  return rows;
}

/** Replaces all the data. Worlds of one `seed` differ only in what the fixture's viewer cannot read. */
export async function loadWorld({ catalog, prisma, hiding }: Fixture, seed: unknown, secretSeed: unknown = 0) {
  const models = [...catalog.values()].filter(({ isView }) => !isView);
  const rows = makeWorld(models, hiding, seed, secretSeed);
  const manyToMany = models.flatMap((model) =>
    [...model.relations.values()].filter((r) => r.linkTable?.ownColumn === 'A'),
  );

  await prisma.$transaction(
    async (tx: any) => {
      // Rows then go in in any order.
      await tx.$executeRawUnsafe('SET LOCAL session_replication_role = replica');
      for (const [model, drafts] of rows) {
        await tx.$executeRawUnsafe(`DELETE FROM ${tableName(model)}`);
        await tx[model.delegate].createMany({ data: drafts.map(({ values }) => values) });
      }
      for (const relation of manyToMany) {
        const { model, target } = relation;
        const pairs = rows.get(model)!.flatMap((a) =>
          rows.get(target)!.flatMap((b) => {
            const random = randomFrom(a.isHidden || b.isHidden ? secretSeed : seed, relation.name, a.number, b.number);
            return random.chance(0.3) ? [{ A: a.values[model.id!.name], B: b.values[target.id!.name] }] : [];
          }),
        );
        const { table } = linkTable(relation);
        await tx.$executeRawUnsafe(`DELETE FROM ${table}`);
        await tx.$executeRawUnsafe(
          `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1::text::json)`,
          canonicalJson(pairs),
        );
      }
      await tx.$executeRawUnsafe(
        `SELECT setval(oid, 100) FROM pg_class WHERE relkind = 'S' AND relnamespace = 'public'::regnamespace`,
      );
    },
    { timeout: 60_000 },
  );
  return rows;
}

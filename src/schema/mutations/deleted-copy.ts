import { groupBy } from '../../base/lists';
import { idOf, modelNamed, type Model, type Row } from '../../datamodel/model';
import type { DataContext } from '../../planner/data-context';
import { rowsWithin } from '../../planner/loaded';

/** A deleted row with its relations, kept for a repeat of the delete. The rules cannot be run on it any more. */
export interface DeletedCopy {
  row: Row;
  /** The role under which it was read. */
  role: string;
  /** The rows within it that outlived the delete: their ids, by model. */
  survivors: [model: string, ids: unknown[]][];
}

export async function copyDeleted(ctx: DataContext, model: Model, row: Row): Promise<DeletedCopy> {
  const parents = [...model.relations.values()].flatMap(({ target, foreignKey }) =>
    foreignKey?.isRequired ? [{ model: target, row: { [target.id.name]: row[foreignKey.name] } }] : [],
  );
  const survivors: DeletedCopy['survivors'] = [];
  for (const [other, group] of groupBy([...parents, ...rowsWithin(model, row)], (item) => item.model)) {
    const ids = group.map((item) => idOf(other, item.row));
    survivors.push([other.name, await readableAmong(ctx, other, ids)]);
  }
  return { row, role: ctx.requireViewer().role, survivors };
}

/** The copy is withheld if the viewer's role has changed, or if any survivor in it is hidden or gone by now. */
export async function recallDeleted(ctx: DataContext, { row, role, survivors }: DeletedCopy): Promise<Row | null> {
  if (ctx.viewer?.role !== role) return null;
  for (const [name, ids] of survivors) {
    if ((await readableAmong(ctx, modelNamed(ctx.catalog, name), ids)).length < ids.length) return null;
  }
  return row;
}

async function readableAmong(ctx: DataContext, model: Model, ids: unknown[]): Promise<unknown[]> {
  const rows = await ctx.access.reader.findAmong(ids, { model, filter: true, columns: [] });
  return rows.map((row) => idOf(model, row));
}

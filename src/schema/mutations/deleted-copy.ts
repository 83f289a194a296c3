import { groupBy } from '../../base/lists';
import { canonicalJson, type Fields } from '../../base/objects';
import { idOf, modelNamed, type Model, type Row } from '../../datamodel/model';
import type { RequestContext } from '../../planner/context';
import { rowsWithin } from '../../planner/loaded';

/** A deleted row with its relations, kept for a repeat of the delete. The rules cannot be run on it any more. */
export interface DeletedCopy {
  row: Row;
  /** The claims of the viewer who read it. A copy in format 1 has its one claim beside the other properties. */
  claims?: Fields;
  /** The rows within it that outlived the delete: their ids, by model. */
  survivors: [model: string, ids: unknown[]][];
}

export async function copyDeleted(ctx: RequestContext, model: Model, row: Row): Promise<DeletedCopy> {
  const parents = [...model.relations.values()].flatMap(({ target, foreignKey }) =>
    foreignKey?.isRequired ? [{ model: target, row: { [target.id.name]: row[foreignKey.name] } }] : [],
  );
  const survivors: DeletedCopy['survivors'] = [];
  for (const [other, group] of groupBy([...parents, ...rowsWithin(model, row)], (item) => item.model)) {
    const ids = group.map((item) => idOf(other, item.row));
    survivors.push([other.name, await readableAmong(ctx, other, ids)]);
  }
  return { row, claims: lastingClaims(ctx), survivors };
}

/** The copy is withheld if the viewer's claims have changed, or if any survivor in it is hidden or gone by now. */
export async function recallDeleted(ctx: RequestContext, copy: DeletedCopy): Promise<Row | null> {
  const { row, survivors, claims, ...beside } = copy;
  const now = lastingClaims(ctx);
  if (canonicalJson(claims ?? { ...now, ...beside }) !== canonicalJson(now)) return null;
  for (const [name, ids] of survivors) {
    if ((await readableAmong(ctx, modelNamed(ctx.catalog, name), ids)).length < ids.length) return null;
  }
  return row;
}

/** These claims differ from one token to the next, and say nothing about rights. */
const PER_TOKEN = ['exp', 'iat', 'nbf', 'jti'];

function lastingClaims({ viewer }: RequestContext): Fields {
  const claims = Object.entries(viewer ?? {}).filter(([name]) => !PER_TOKEN.includes(name));
  return JSON.parse(canonicalJson(Object.fromEntries(claims))) as Fields;
}

async function readableAmong(ctx: RequestContext, model: Model, ids: unknown[]): Promise<unknown[]> {
  const rows = await ctx.access.reader.findAmong(ids, { model, filter: true, columns: [] });
  return rows.map((row) => idOf(model, row));
}

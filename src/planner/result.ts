import { getNamedType, type GraphQLResolveInfo } from 'graphql';
import { modelOfType } from '../datamodel/model';
import type { RequestContext } from './context';
import { LOADED, type LoadedRow } from './loaded';

function isUnplannedRow(item: unknown): item is LoadedRow {
  return typeof item === 'object' && item !== null && !(item instanceof Error) && !(item as LoadedRow)[LOADED];
}

/**
 * For a field that returns a model: checks its selection now, and returns a function that loads whatever the
 * resolver's row, or rows, still lack.
 */
export function planResult(ctx: RequestContext, info: GraphQLResolveInfo): (result: unknown) => unknown {
  const model = modelOfType(ctx.catalog, getNamedType(info.returnType).name);
  if (!model) return (result) => result;
  const planned = ctx.planner.rowsOf(model, info);
  return async (result) => {
    const items: unknown[] = Array.isArray(result) ? await Promise.all(result) : [result];
    const unplanned = items.filter(isUnplannedRow);
    if (unplanned.length === 0) return result;
    const rows = (await planned.extend(unplanned)).values();
    const completed = items.map((item) => (isUnplannedRow(item) ? rows.next().value : item));
    return Array.isArray(result) ? completed : completed[0];
  };
}

import { isDetachable, type Relation } from '../datamodel/model';
import type { RelationWrite } from './plan';

/** `bulk` is the data of an updateMany, which takes columns only. */
export type WriteMode = 'create' | 'update' | 'bulk';

export type NestedOperation = Exclude<keyof RelationWrite, 'relation' | 'path'>;

/** The nested operations that make sense on a relation. The GraphQL inputs offer the same. */
export function nestedOperations(relation: Relation, mode: WriteMode): NestedOperation[] {
  const additions: NestedOperation[] = ['create', 'connectOrCreate', 'connect'];
  if (mode === 'create') return additions;
  const updates: NestedOperation[] = ['update', 'upsert'];
  if (!relation.isList) {
    const removals: NestedOperation[] = isDetachable(relation) ? ['disconnect', 'delete'] : ['delete'];
    return [...(relation.isRequired ? [] : removals), ...updates, ...additions];
  }
  const detachments: NestedOperation[] = isDetachable(relation) ? ['set', 'disconnect'] : [];
  return [...detachments, 'delete', 'deleteMany', 'updateMany', ...updates, ...additions];
}

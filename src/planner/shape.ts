import type { Row } from '../datamodel/model';
import { connectionMaker } from './connection';
import type { Demand } from './selection';

/** How a demand's rows and count become the value of its field. */
export function shaper({ kind, model, page }: Demand): (rows: Row[], count?: number) => unknown {
  if (kind === 'connection' && page) return connectionMaker(model, page);
  if (kind === 'count') return (_, count) => count;
  return kind === 'one' ? (rows) => rows[0] ?? null : (rows) => rows;
}

// Prisma binds LIMIT and OFFSET as parameters. PostgreSQL prices a plan for unknown ones so high that it never keeps
// it, and plans every execution anew. So a prepared statement gets its page sizes written into its text.

const BOUND = / (LIMIT|OFFSET) \$(\d+)/g;
const BOUND_OR_QUOTED = new RegExp(`${BOUND.source}|'[^']*'|"[^"]*"`, 'g');

/** Only the first page's offset counts, since a statement for each page of a list would crowd out the others. */
function sizeAt(clause: string | undefined, position: string | undefined, values: unknown[]): string {
  if (!clause) return '';
  const value = String(values[Number(position) - 1]);
  return (clause === 'LIMIT' ? /^\d{1,9}$/.test(value) : value === '0') ? value : '';
}

/** A key that differs whenever `withPageSizes` would, and is much quicker to make. */
export function pageSizesOf(sql: string, values: unknown[]): string {
  let sizes = '';
  for (const [, clause, position] of sql.matchAll(BOUND)) sizes += `${sizeAt(clause, position, values)},`;
  return sizes;
}

/** Each parameter stays in place, so that none is renumbered. The planner folds it away. */
export function withPageSizes(sql: string, values: unknown[]): string {
  return sql.replace(BOUND_OR_QUOTED, (match, clause?: string, position?: string) => {
    const size = sizeAt(clause, position, values);
    return size === '' ? match : ` ${clause} COALESCE(${size}::bigint, $${position})`;
  });
}

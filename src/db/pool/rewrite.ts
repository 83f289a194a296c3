// Two changes to Prisma's SQL as it is prepared. Neither changes a result.

const BOUND = / (LIMIT|OFFSET) \$(\d+)/g;
const BOUND_OR_QUOTED = new RegExp(`${BOUND.source}|'[^']*'|"[^"]*"`, 'g');

/** Only the first page's offset counts, since a statement for each page of a list would crowd out the others. */
function sizeAt(clause: string | undefined, position: string | undefined, values: unknown[]): string {
  if (!clause) return '';
  const value = String(values[Number(position) - 1]);
  return (clause === 'LIMIT' ? /^\d{1,9}$/.test(value) : value === '0') ? value : '';
}

/** A key that differs whenever `rewrite` would for the same SQL, and is much quicker to make. */
export function pageSizesOf(sql: string, values: unknown[]): string {
  let sizes = '';
  BOUND.lastIndex = 0;
  for (let match; (match = BOUND.exec(sql));) sizes += `${sizeAt(match[1], match[2], values)},`;
  return sizes;
}

export function rewrite(sql: string, values: unknown[]): string {
  return withTextJson(withPageSizes(sql, values));
}

/**
 * Prisma binds LIMIT and OFFSET as parameters. PostgreSQL prices a plan for unknown ones so high that it never keeps
 * it, and plans every execution anew. Each parameter stays in place, so that none is renumbered; it is folded away.
 */
function withPageSizes(sql: string, values: unknown[]): string {
  return sql.replace(BOUND_OR_QUOTED, (match, clause?: string, position?: string) => {
    const size = sizeAt(clause, position, values);
    return size === '' ? match : ` ${clause} COALESCE(${size}::bigint, $${position})`;
  });
}

/**
 * Joined rows are built as jsonb only to be sent as text, and json is quicker to build. The rows of a very wide model
 * are built in parts and merged with `||`, which json lacks.
 */
function withTextJson(sql: string): string {
  if (!sql.includes('"__prisma_data__"') || sql.includes('||')) return sql;
  return sql.replace(/\bJSONB_(?=(BUILD_OBJECT|AGG)\()/g, 'JSON_');
}

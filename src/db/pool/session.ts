import type { QueryConfig } from 'pg';
import type { Limits } from '../../base/limits';
import { transactionMs } from '../transaction';
import type { PostgresTarget } from '../target';

/** Applied only where the admin has left PostgreSQL's default. */
const TUNING = {
  // Compiling to machine code costs more than it saves on statements as short as an API's.
  jit: 'off',
  // The default is for spinning disks, and prefers sorting a parent's every child to reading one page from an index.
  random_page_cost: 1.1,
};

const APPLY = `
  SELECT set_config(key, value, false) FROM json_each_text($1) JOIN pg_settings ON name = key
  WHERE (source = 'default' OR name LIKE '%timeout')`;

/**
 * The statement that configures a new connection. It returns no rows, and sets nothing, behind a pooler such as
 * PgBouncer, which invents the process id that it reports and lends the real session to others between transactions.
 */
export function sessionStatement(
  kind: PostgresTarget['kind'],
  limits: Limits,
  processID: number,
): QueryConfig<unknown[]> {
  if (kind === 'embedded') return { text: APPLY, values: [TUNING] };
  // These free the server's locks even if this process hangs, or is cut off.
  const timeouts = {
    statement_timeout: limits.statementMs,
    idle_in_transaction_session_timeout: transactionMs(limits),
  };
  return { text: `${APPLY} AND pg_backend_pid() = $2`, values: [{ ...TUNING, ...timeouts }, processID] };
}

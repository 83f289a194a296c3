import { escapeIdentifier, type QueryConfig } from 'pg';
import { schemasOnPath, type Schemas } from './schemas';

/** What values need to mean the same on every server, and the server's own choices that are as good. */
const REQUIRED = [
  // Prisma sends an instant as UTC without saying so, and reads any offset in an answer as +00.
  { name: 'TimeZone', value: "'UTC'", isGood: /^(Etc\/)?(UTC|GMT|Universal|Zulu)$/i },
  { name: 'DateStyle', value: 'ISO', isGood: /^ISO/ },
  // At 0 or less, floats lose their last digits.
  { name: 'extra_float_digits', value: '3', isGood: /^[1-3]$/ },
  { name: 'bytea_output', value: 'hex', isGood: /^hex$/ },
];

/** The statements that give a session, or with LOCAL only its transaction, the settings that Trellis relies on. */
export function requiredSettings(scope: 'SESSION' | 'LOCAL', { searchPath }: Schemas): string {
  return [...REQUIRED, { name: 'search_path', value: searchPath.map(escapeIdentifier).join(', ') }]
    .map(({ name, value }) => `SET ${scope} ${name} = ${value}`)
    .join('; ');
}

/** `reset_val` is what the next session that a pooler lends will have. */
const DEFAULTS = `
  SELECT name, setting, reset_val AS "default", current_user AS role,
    ARRAY(SELECT nspname::text FROM pg_namespace) AS existing
  FROM pg_settings WHERE name = ANY ($1)`;

interface Default {
  name: string;
  setting: string;
  default: string;
  role: string;
  existing: string[];
}

/** The names of the required settings that an untouched session lacks. */
export async function missingSettings(
  query: (statement: QueryConfig<unknown[]>) => Promise<{ rows: Default[] }>,
  { schema, searchPath }: Schemas,
): Promise<string[]> {
  const { rows } = await query({ text: DEFAULTS, values: [[...REQUIRED.map(({ name }) => name), 'search_path']] });

  function isGood({ name, role, existing }: Default, value: string): boolean {
    const required = REQUIRED.find((setting) => setting.name === name);
    if (required) return required.isGood.test(value);
    const path = schemasOnPath(value, role).filter((entry) => existing.includes(entry));
    return path[0] === schema && searchPath.every((entry) => path.includes(entry) || !existing.includes(entry));
  }

  return rows.filter((row) => !isGood(row, row.setting) || !isGood(row, row.default)).map(({ name }) => name);
}

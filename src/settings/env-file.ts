import { readFileSync } from 'node:fs';
import { messageOf, OperatorError } from '../base/operator-error';
import { decodeText } from '../base/text-file';
import { lineError, readAssignments, type Assignment } from './env-syntax';
import { expand, hasBracedReference } from './expand';
import { readSettings, type Environment } from './settings';

/** Whatever `readSettings` asks for. */
function settingNames(): Set<string> {
  const names = new Set<string>();
  readSettings(new Proxy({}, { get: (_, name: string) => void names.add(name) }));
  return names;
}

/** A setting of Trellis keeps its `#`, backslashes and `$word`, which passwords and Windows paths have. */
function isLiteralSetting({ name, text }: Assignment): boolean {
  const isWholeReference = /^\$[A-Za-z_]\w*$/.test(text) && !/^(DATA_DIR|OPERATIONS_MANIFEST)$/i.test(name);
  return !hasBracedReference(text) && !isWholeReference;
}

/** The project's own variables read as they would with dotenv. */
function asDotenvReads({ text, quote }: Assignment): string {
  if (quote === undefined) return text.replace(/#.*/s, '').trim();
  return quote === '"' ? text.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : text;
}

/** The variables of a .env file. `env` has those that its values may refer to, and that win over its own. */
export function parseEnvFile(bytes: Uint8Array, file: string, env: Environment = {}): Environment {
  const settings = settingNames();
  // A setting is found in any case.
  const assignments = readAssignments(decodeText(bytes, file), file).flatMap((assignment) => {
    const name = assignment.name.toUpperCase();
    return name !== assignment.name && settings.has(name) ? [assignment, { ...assignment, name }] : [assignment];
  });
  const byName = new Map(assignments.map((assignment) => [assignment.name, assignment]));

  /** `within` are the variables that are being expanded. To itself, a variable is unset. */
  function valueOf(assignment: Assignment, within: string[]): string {
    const { name, text, quote } = assignment;
    const isSetting = settings.has(name.toUpperCase());
    if (quote === "'" || (isSetting && isLiteralSetting(assignment))) return text;
    const path = [...within, name];
    return expand(isSetting ? text : asDotenvReads(assignment), (other) => {
      const defined = path.includes(other) ? undefined : byName.get(other);
      return (Object.hasOwn(env, other) ? env[other] : undefined) ?? (defined && valueOf(defined, path));
    });
  }

  const values = Object.fromEntries(Array.from(byName, ([name, assignment]) => [name, valueOf(assignment, [])]));
  const url = byName.get('DATABASE_URL');
  if (url && /^\$\{[\w.]+\}$/.test(url.text) && !values.DATABASE_URL && env.DATABASE_URL === undefined) {
    throw lineError(url.line, file, `takes DATABASE_URL from ${url.text}, which is not set`);
  }
  return values;
}

/** The variables of a .env file, if there is one, under those of the environment. */
export function withEnvFile(env: Environment, file = '.env'): Environment {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return env;
    throw new OperatorError(`Cannot read ${file}: ${messageOf(error)}`);
  }
  return { ...parseEnvFile(bytes, file, env), ...env };
}

import { readFileSync } from 'node:fs';
import { messageOf, OperatorError } from '../base/operator-error';
import { decodeText } from '../base/text-file';
import type { Environment } from './settings';

const ASSIGNMENT = /^(?:export\s+)?([A-Za-z_][\w.]*)\s*=(.*)$/;
const QUOTED = /^(["'`])(.*?)\1\s*(?:#.*)?$/;

function readValue(text: string, refuse: (problem: string) => never): string {
  const quoted = QUOTED.exec(text.trim());
  // A "#" starts a comment only after a space, so one inside a password does not cut it short.
  const value = quoted?.[2] ?? text.replace(/\s#.*/, '').trim();
  if (!quoted && /^["'`]/.test(value)) refuse('has a quote that is not closed at the end of the value');
  if (!quoted && /^[“”„‘’]/.test(value)) refuse('has curly quotes. Use straight ones, or none');
  if (value.includes('\uFFFD')) refuse('has a character that is not UTF-8. Save the file as UTF-8');
  if (quoted?.[1] !== "'" && /\$\{\w+\}/.test(value)) refuse('uses ${...}, which is not expanded. Write the value out');
  return value;
}

/**
 * Parses a .env file. The usual parsers skip a line that they do not understand, and a skipped DATABASE_URL would
 * start Trellis on the wrong database, so this one refuses it. Messages leave out the line's text: it may be secret.
 */
export function parseEnvFile(bytes: Uint8Array, file: string): Environment {
  const env: Environment = {};
  for (const [index, text] of decodeText(bytes, file).split('\n').entries()) {
    const line = text.trim();
    if (line === '' || line.startsWith('#')) continue;
    const refuse = (problem: string): never => {
      throw new OperatorError(`Line ${index + 1} of ${file} ${problem}.`);
    };
    const [, name = '', value = ''] = ASSIGNMENT.exec(line) ?? refuse('is neither NAME=value nor a # comment');
    env[name.toUpperCase()] = readValue(value, refuse);
  }
  return env;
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
  return { ...parseEnvFile(bytes, file), ...env };
}

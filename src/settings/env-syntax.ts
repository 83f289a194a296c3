import { OperatorError } from '../base/operator-error';

/** One `NAME=value` of a .env file. */
export interface Assignment {
  name: string;
  line: number;
  /** What stands between the quotes, or before the comment. */
  text: string;
  quote?: string;
}

const START = /^(?:export\s+)?([\w.-]+)(?:\s*=|:\s)(.*)$/s;
const QUOTED_IN_LINE = /^(["'`])(.*?)\1\s*(?:#.*)?$/s;
const QUOTED_OVER_LINES = /^(["'`])((?:\\\1|(?!\1)[^])*)\1[ \t]*(?:#.*)?$/m;

const isWholeLine = (text: string): boolean => text === '' || text.startsWith('#') || START.test(text);

export function lineError(line: number, file: string, problem: string): OperatorError {
  return new OperatorError(`Line ${line} of ${file} ${problem}.`);
}

/**
 * dotenv skips a line that it does not understand, and a skipped DATABASE_URL would start Trellis on the wrong
 * database, so this refuses it. Messages leave out the line's text: it may be secret.
 */
export function readAssignments(content: string, file: string): Assignment[] {
  const lines = content.split('\n');
  const assignments: Assignment[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    const refuse = (problem: string): never => {
      throw lineError(line, file, problem);
    };
    const start = lines[index]?.trimStart() ?? '';
    if (start === '' || start.startsWith('#')) continue;
    const [, name = '', rest = ''] = START.exec(start) ?? refuse('is neither NAME=value nor a # comment');
    const value = rest.trimStart();
    if (/^[“”„‘’]/.test(value)) refuse('has curly quotes. Use straight ones, or none');

    let quoted = QUOTED_IN_LINE.exec(value);
    // A backslash before the last quote escapes it, or ends a Windows path. The next line tells which.
    if (quoted?.[2]?.endsWith('\\') && !isWholeLine(lines[line]?.trimStart() ?? '')) quoted = null;
    if (!quoted && /^["'`]/.test(value)) {
      quoted = QUOTED_OVER_LINES.exec([value, ...lines.slice(line)].join('\n'));
      // A forgotten quote must not swallow the line that says which database to use.
      if (quoted?.index !== 0 || /^\s*(export\s+)?DATABASE_URL\s*=/im.test(quoted[0])) {
        refuse('has a quote that is not closed at the end of the value');
      }
      index += (quoted?.[0] ?? '').split('\n').length - 1;
    }
    const text = quoted?.[2] ?? rest.replace(/\s#.*/s, '').trim();
    if (text.includes('\uFFFD')) refuse('has a character that is not UTF-8. Save the file as UTF-8');
    assignments.push({ name, line, text, quote: quoted?.[1] });
  }
  return assignments;
}

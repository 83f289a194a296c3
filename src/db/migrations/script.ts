const COMMENT = String.raw`--[^\n]*|/\*[^]*?\*/`;
const QUOTED = String.raw`\bE'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"|(?<![\w$])(?<tag>\$\w*\$)[^]*?\k<tag>`;
const CONTROL = String.raw`(?<control>\b(?:(?:BEGIN|COMMIT)(?:\s+(?:WORK|TRANSACTION))?|START\s+TRANSACTION)\s*(?:;|$))`;
const TOKENS = new RegExp(`${COMMENT}|${QUOTED}|${CONTROL}`, 'gi');

/**
 * A migration's SQL as it is run. Its own BEGIN and COMMIT, which Prisma writes around a change to an enum, are
 * blanked: the whole script is in one transaction already, and a COMMIT would make half of a failed one permanent.
 */
export function runnableScript(sql: string): string {
  return sql
    .replace(/^\uFEFF/, '')
    .replace(TOKENS, (token, _tag, control?: string) => (control ? token.replace(/\S/g, ' ') : token));
}

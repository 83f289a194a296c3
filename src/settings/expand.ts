/** `\$`, `$NAME`, or `${NAME}` with perhaps an operator and a text, in which braces may nest three deep. */
const REFERENCE = /\\\$|\$([A-Za-z_]\w*)|\$\{([\w.]+)(?:(:?[-+])((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*))?\}/g;

export function hasBracedReference(text: string): boolean {
  return Array.from(text.matchAll(REFERENCE)).some(([, , name]) => name !== undefined);
}

/**
 * Replaces references as dotenv-expand does, but for two things that would silently change a password: a value that is
 * put in is not searched again, and a `$word` that names no variable stays.
 */
export function expand(text: string, lookUp: (name: string) => string | undefined): string {
  return text.replace(REFERENCE, (match, bare?: string, name?: string, operator?: string, other: string = '') => {
    if (bare !== undefined) return lookUp(bare) ?? match;
    if (name === undefined) return '$';
    if (operator?.endsWith('+')) return lookUp(name) ? expand(other, lookUp) : '';
    return lookUp(name) || expand(other, lookUp);
  });
}

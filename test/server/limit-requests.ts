export const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join(' ');

/** `levels` objects, each inside the one before. */
export const nested = (levels: number, key: string): object => (levels === 1 ? {} : { [key]: nested(levels - 1, key) });

export const asLiteral = (value: object) => JSON.stringify(value).replaceAll('"', '');

/** A selection of exactly this depth, on a post that does not exist. */
export function deep(depth: number) {
  const path = Array.from({ length: depth - 2 }, (_, level) => (level % 2 ? 'post' : 'comments'));
  return `{ posts(take: 0) { ${path.map((name) => `${name} {`).join(' ')} id ${'}'.repeat(depth)}`;
}

/** A document of exactly this many tokens. */
export const long = (tokens: number) => `{ tagsCount(where: { name: { in: [${'"a" '.repeat(tokens - 17)}] } }) }`;

/** A body of exactly this many bytes. */
export function heavy(bytes: number) {
  const body = JSON.stringify({ query: '{ tagsCount }' });
  return body + ' '.repeat(bytes - body.length);
}

export const FILTER = 'query($where: PostWhereInput) { postsCount(where: $where) }';

/** For each limit that is checked before execution: its default, and a request body of a given size. */
export const DOCUMENT_LIMITS: [setting: string, what: string, limit: number, make: (size: number) => unknown][] = [
  ['MAX_BODY_BYTES', 'a body', 5 * 1024 * 1024, heavy],
  ['MAX_TOKENS', 'a document', 10_000, (n) => ({ query: long(n) })],
  ['MAX_DEPTH', 'a selection', 15, (n) => ({ query: deep(n) })],
  ['MAX_ALIASES', 'aliases', 100, (n) => ({ query: `{ tags { ${times(n, (i) => `a${i}: id`)} } }` })],
  ['MAX_ROOT_FIELDS', 'root fields', 50, (n) => ({ query: `{ ${times(n, (i) => `a${i}: tagsCount`)} }` })],
  ['MAX_INPUT_DEPTH', 'a literal', 32, (n) => ({ query: `{ postsCount(where: ${asLiteral(nested(n, 'AND'))}) }` })],
  ['MAX_INPUT_DEPTH', 'a variable', 32, (n) => ({ query: FILTER, variables: { where: nested(n, 'AND') } })],
];

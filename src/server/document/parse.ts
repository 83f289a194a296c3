import { GraphQLError, Lexer, parse, Source, syntaxError, TokenKind, type DocumentNode } from 'graphql';
import { checkLimit, limitExceeded, type Limits } from '../../base/limits';
import { InvalidDocument } from '../errors';

/** A misspelt name is compared with every name in the schema, letter by letter. */
const NAME_LENGTH = 256;
/** Inline fragments add braces but no depth, and the parser recurses at every brace. */
const BRACES_BEYOND_DEPTH = 100;

/** The lexer keeps a token for each comment, and reads any number of them in one step. */
function checkComments(text: string, limits: Limits): void {
  const commentLine = /[\n\r][ \t,\uFEFF]*#/g;
  for (let count = 1; commentLine.test(text); count++) checkLimit('tokens', count, limits);
}

/** Counts tokens and nesting without recursion, so that the parser is given only what it can bear. */
function scan(source: Source, limits: Limits): number {
  const lexer = new Lexer(source);
  const brackets: { kind: TokenKind; level: number }[] = [];
  let tokens = 0;
  let braces = 0;
  let isInArguments = false;

  for (let token = lexer.advance(); token.kind !== TokenKind.EOF; token = lexer.advance()) {
    checkLimit('tokens', ++tokens, limits);
    const { kind } = token;
    if (kind === TokenKind.NAME && token.value.length > NAME_LENGTH) {
      throw syntaxError(source, token.start, `A name cannot be longer than ${NAME_LENGTH} characters.`);
    } else if (kind === TokenKind.PAREN_L || kind === TokenKind.PAREN_R) {
      isInArguments = kind === TokenKind.PAREN_L;
    } else if (kind === TokenKind.BRACKET_L || (kind === TokenKind.BRACE_L && (isInArguments || brackets.length > 0))) {
      const outer = brackets.at(-1);
      const isLevel = kind === TokenKind.BRACE_L || outer?.kind === TokenKind.BRACKET_L;
      const level = (outer?.level ?? 0) + Number(isLevel);
      checkLimit('inputDepth', level, limits);
      brackets.push({ kind, level });
    } else if (kind === TokenKind.BRACE_L) {
      if (++braces > limits.depth + BRACES_BEYOND_DEPTH) throw limitExceeded('depth', limits);
    } else if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) {
      if (!brackets.pop()) braces--;
    }
  }
  return tokens;
}

export function parseDocument(text: string, limits: Limits): { document: DocumentNode; tokens: number } {
  checkComments(text, limits);
  const source = new Source(text);
  try {
    const tokens = scan(source, limits);
    const document = parse(source);
    // Every GraphQLError counts the lines of its source anew: too slow for a long text and many errors.
    source.body = '';
    return { document, tokens };
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    // An unexpected string may be a password.
    error.message = error.message.replace(/(found|Unexpected) ((Block)?String) "[^]*/, '$1 $2.');
    throw new InvalidDocument('GRAPHQL_PARSE_FAILED', [error]);
  }
}

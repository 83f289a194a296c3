import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import dotenv from 'dotenv';
import { expand } from 'dotenv-expand';
import { parseEnvFile, withEnvFile } from '../../src/settings/env-file';

const TEXT = 'PORT=4001\n# Données\nDATA_DIR=données#1\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const parse = (content: string | Buffer) => parseEnvFile(Buffer.from(content), '.env');

test.each<[string, string | Buffer]>([
  ['plain', TEXT],
  ['a byte-order mark', `\uFEFF${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['export, spaces and quotes', `export PORT = "4001"\n  DATA_DIR='données#1'  `],
  ['comments after values', 'PORT=4001 # the port\nDATA_DIR="données#1" # the "folder"'],
])('reads a file with %s', (_, content) => {
  expect(parse(content)).toEqual({ PORT: '4001', DATA_DIR: 'données#1' });
});

test('a Windows path keeps its backslashes', () => {
  expect(parse(String.raw`DATA_DIR="C:\new\trellis"`)).toEqual({ DATA_DIR: String.raw`C:\new\trellis` });
});

test.each<[string | Buffer, string]>([
  ['PORT=1\nDATABASE_URL postgresql://host/db', 'Line 2 of .env is neither NAME=value nor a # comment.'],
  ['HOST="0.0.0.0', 'Line 1 of .env has a quote that is not closed at the end of the value.'],
  ['DATA_DIR=“data”', 'Line 1 of .env has curly quotes. Use straight ones, or none.'],
  ['DATABASE_URL=${NOWHERE}', 'Line 1 of .env takes DATABASE_URL from ${NOWHERE}, which is not set.'],
  ['A="1\nDATABASE_URL=postgres://host/db\nB=2"', 'Line 1 of .env has a quote that is not closed'],
  ['A="1\nB="2"', 'Line 1 of .env has a quote that is not closed'],
  ['A="1\n2"\n?', 'Line 3 of .env is neither NAME=value nor a # comment.'],
  [Buffer.from(TEXT, 'latin1'), 'Line 3 of .env has a character that is not UTF-8. Save the file as UTF-8.'],
  [Buffer.concat([Buffer.from(TEXT), utf16('A=1')]), '.env is not text in UTF-8 or UTF-16. Save it as UTF-8.'],
])('refuses a file that it would misread (%#)', (content, message) => {
  expect(() => parse(content)).toThrow(message);
});

test('the environment wins over the file, which need not exist', () => {
  const folder = mkdtempSync(join(tmpdir(), 'trellis-test-'));
  const file = join(folder, '.env');
  expect(withEnvFile({ PORT: '1' }, file)).toEqual({ PORT: '1' });
  writeFileSync(file, TEXT);
  expect(withEnvFile({ PORT: '1' }, file)).toEqual({ PORT: '1', DATA_DIR: 'données#1' });
  rmSync(folder, { recursive: true });
});

test.each([
  'B=1\nA=${B}\nC=$B/${A}\nD="${A} and $C"',
  'A=${B}\nB=later',
  'A=${UNSET}\nB=x${UNSET:-y}z\nC=${UNSET-y}\nEMPTY=\nD=${EMPTY:-y}',
  'A=${UNSET:-${NEITHER:-${OUTSIDE}}}\nB=${OUTSIDE:+set}${UNSET:+set}',
  'OUTSIDE=loses\nA=${OUTSIDE}',
  'A=\\${OUTSIDE} \\$OUTSIDE 5$',
  'A=${A:-itself}',
  'KEY="-----BEGIN\n  a=b # kept\n\n-----END" # comment\nNEXT=1',
  "A='one\ntwo'\nB=`it's\n\"so\"`",
  'A="one\\ntwo"\nB=one\\ntwo\nC="say \\"hi\\"\nagain"',
  'A=cut#here\nB=#none\nC={"json": true}',
  'mixedCase=1\nwith-dash.dot=2\nyaml: 3\n1st=4',
  'user=me\nDATABASE_URL="postgresql://${user}:${PASSWORD:-none}@host:${PORT:-5432}/db?schema=${OUTSIDE}"',
  'POOLED=postgresql://host/db\nDATABASE_URL=$POOLED',
])('reads %j as dotenv and dotenv-expand do', (content) => {
  const env = { OUTSIDE: 'outside' };
  const parsed = dotenv.parse(content);
  const processEnv = { ...parsed, ...env };
  expand({ parsed, processEnv });
  expect({ ...parseEnvFile(Buffer.from(content), '.env', env), ...env }).toEqual(processEnv);
});

test.each([
  ['postgresql://me:pa$HOME@host/db', 'postgresql://me:pa$HOME@host/db'],
  ['"a\\$b\\n"', 'a\\$b\\n'],
  ["'${HOME}'", '${HOME}'],
  ['$HOME', '$HOME'],
  ['"a"b"', 'a"b'],
])('a setting written as %s means what it did in the first release', (text, value) => {
  expect(parseEnvFile(Buffer.from(`DATA_DIR=${text}`), '.env', { HOME: '/home' })).toEqual({ DATA_DIR: value });
});

test('a password passes through a reference whole', () => {
  const env = { PASSWORD: "a$b$&$'${c}" };
  expect(parseEnvFile(Buffer.from('A=<${PASSWORD}>\nB=pa$word\nC=${D}\nD=${C}'), '.env', env)).toEqual({
    A: `<${env.PASSWORD}>`,
    B: 'pa$word',
    C: '',
    D: '',
  });
});

test('names keep their case, and a setting is found in any', () => {
  expect(parse('PORT=1\nport=2\nhttp_proxy=x')).toEqual({ PORT: '2', port: '2', http_proxy: 'x' });
});

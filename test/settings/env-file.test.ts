import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
  ['DATA_DIR=${HOME}/data', 'Line 1 of .env uses ${...}, which is not expanded. Write the value out.'],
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

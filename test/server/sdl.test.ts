import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sdlCommand } from '../../src/cli/sdl';

const current = readFileSync('generated/schema.graphql', 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'trellis-sdl-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function sdl(...args: string[]) {
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await sdlCommand.parseAsync(args, { from: 'user' });
    return { output: write.mock.calls.map(([text]) => text).join(''), exitCode: process.exitCode ?? 0 };
  } finally {
    write.mockRestore();
    process.exitCode = 0;
  }
}

function check(old: string | Buffer) {
  const file = join(folder, 'old.graphql');
  writeFileSync(file, old);
  return sdl('--check', file);
}

test('it prints the generated schema', async () => {
  expect(await sdl()).toEqual({ output: current, exitCode: 0 });
});

test('a removed field is a break', async () => {
  const old = current.replace(/^type Tag .*\{/m, '$&\n  colour: String');
  expect(await check(old)).toEqual({ output: 'Breaking changes:\n  Tag.colour was removed.\n', exitCode: 1 });
});

test('a new enum value is dangerous, and passes', async () => {
  const { output, exitCode } = await check(current.replace(/(""".*"""\s*)?^ {2}CLOSED$/m, ''));
  expect(output).toContain('Dangerous changes:\n  CLOSED was added to enum type JobStatus.\n');
  expect(exitCode).toBe(0);
});

test('a file saved in UTF-16 is read', async () => {
  expect((await check(Buffer.from(`\uFEFF${current}`, 'utf16le'))).exitCode).toBe(0);
});

test('a file that is missing or is no schema is named', async () => {
  await expect(sdl('--check', 'missing.graphql')).rejects.toThrow('Cannot read a schema from missing.graphql');
  await expect(check('')).rejects.toThrow('Syntax Error');
});

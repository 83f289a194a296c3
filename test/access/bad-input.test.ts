import fc from 'fast-check';
import { mutations, pagedQueries, queries } from './support/random-requests';
import { twins } from './support/twins';
import { codeOf, useWorld } from './support/world';

const seed = Number(process.env.ACCESS_SEED ?? 1);
const numRuns = Number(process.env.ACCESS_RUNS ?? 6);
jest.setTimeout(numRuns * 20_000);

const { load, ask } = useWorld();
const [[world]] = fc.sample(twins('member'), { seed, numRuns: 1 });
beforeEach(() => load(world));

const ODD_TEXT = ['', ' ', '\0', '%_\\', "'; --", '$1', 'İ', '😀'.repeat(3_000), '0000-01-01T00:00:00Z', '__proto__'];
const ODD_NUMBERS = [-1, 0, 1_000, 2 ** 31 - 1, -(2 ** 31)];

/** What may be put in place of each kind of value in a request. */
const SWAPS: [RegExp, string[]][] = [
  [/"[^"]*"/g, ODD_TEXT.map((text) => JSON.stringify(text))],
  [/(?<=: )-?\d+/g, ODD_NUMBERS.map(String)],
  [/(?<=: )("[^"]*"|\w+(?=[,})])|\{[^{}]*\})/g, ['null']],
  [/(?<=[:[] ?)\{[^{}]*\}/g, ['{}']],
];

function spoil(request: string, kind: number, place: number, value: number) {
  const [pattern, values] = SWAPS[kind % SWAPS.length];
  const matches = [...request.matchAll(pattern)];
  const match = matches[place % matches.length];
  if (!match) return request;
  return request.slice(0, match.index) + values[value % values.length] + request.slice(match.index + match[0].length);
}

const check = <T extends unknown[]>(property: fc.IAsyncProperty<T>, runs: number) =>
  fc.assert(property, { seed, numRuns: runs, endOnFailure: true, unbiased: true });

test('a request with one odd value is answered or refused, and never a fault of the server', async () => {
  const spoiled = fc.tuple(fc.oneof(queries, mutations), fc.nat(), fc.nat(), fc.nat()).map((parts) => spoil(...parts));
  const codes = new Set();
  await check(
    fc.asyncProperty(fc.constantFrom('member', 'admin'), spoiled, async (viewer, request) => {
      const code = codeOf(await ask(viewer, request));
      expect(code).not.toBe('INTERNAL_SERVER_ERROR');
      codes.add(code);
      if (request.startsWith('mutation')) await load(world);
    }),
    numRuns * 10,
  );
  expect([...codes]).toEqual(expect.arrayContaining([undefined, 'BAD_USER_INPUT']));
});

test('a cursor with a forged position is a position, or bad input', () => {
  const values = fc.constantFrom<unknown>(
    ...ODD_TEXT,
    ...ODD_NUMBERS,
    1e300,
    0.5,
    null,
    true,
    [],
    { gt: '' },
    '\ud800',
  );
  return check(
    fc.asyncProperty(pagedQueries, fc.nat(), values, async (request, place, value) => {
      const [cursor] = JSON.stringify(await ask('admin', request)).match(/(?<="cursor":")[^"]+/) ?? [];
      fc.pre(cursor !== undefined);
      const position = JSON.parse(Buffer.from(cursor, 'base64url').toString());
      position[1 + (place % (position.length - 1))] = value;
      const forged = Buffer.from(JSON.stringify(position)).toString('base64url');
      expect([undefined, 'BAD_USER_INPUT']).toContain(codeOf(await ask('admin', request, { cursor: forged })));
    }),
    numRuns * 2,
  );
});

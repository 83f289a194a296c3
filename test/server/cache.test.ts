import { buildSchema } from 'graphql';
import { DEFAULT_LIMITS } from '../../src/base/limits';
import { Operations } from '../../src/server/document/operations';

const padded = (index: number) => `{ a } # ${index} ${'.'.repeat(100_000)}`;
let operations: Operations;
const find = (text: string) => operations.find(text, undefined);
beforeEach(() => void (operations = new Operations(buildSchema('type Query { a: Int }'), DEFAULT_LIMITS)));

test('ever-new texts are forgotten, and do not push out one that is in use', () => {
  const used = find('{ a }');
  expect(find('{ a }')).toBe(used);
  const first = find(padded(0));
  for (let index = 1; index < 100; index++) find(padded(index));
  expect(find(padded(0))).not.toBe(first);
  expect(find('{ a }')).toBe(used);
});

test('repeated texts are bounded by size too', () => {
  const kept = Array.from({ length: 100 }, (_, index) => find(padded(index)) && find(padded(index)));
  expect(find(padded(99))).toBe(kept[99]);
  expect(find(padded(0))).not.toBe(kept[0]);
});

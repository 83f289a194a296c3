import fc from 'fast-check';
import { isSortable, SHAPES } from './world';

/** An object with one or two of the keys. */
const someOf = (options: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<any> =>
  fc
    .subarray(Object.keys(options), { minLength: 1, maxLength: Math.min(2, Object.keys(options).length) })
    .chain((keys) => fc.record(Object.fromEntries(keys.map((key) => [key, options[key]!]))));

const orNull = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { freq: 10 });
const each = <T>(names: string[], arbitrary: T) => Object.fromEntries(names.map((name) => [name, arbitrary]));

function columnFilter(name: string, values: any[], depth = 1): fc.Arbitrary<any> {
  const value = fc.constantFrom(...values.filter((item) => item !== null));
  const isText = typeof values[0] === 'string' && name !== 'status' && name !== 'createdAt';
  return someOf({
    equals: orNull(value),
    ...(depth > 0 && { not: orNull(columnFilter(name, values, depth - 1)) }),
    ...(name !== 'published' && each(['in', 'notIn'], fc.array(value, { maxLength: 3 }))),
    ...(name !== 'published' &&
      name !== 'status' &&
      isSortable(name) &&
      each(['lt', 'lte', 'gt', 'gte'], orNull(value))),
    ...(isText &&
      each(['contains', 'startsWith', 'endsWith'], fc.oneof(value, fc.constantFrom('%', '_', '\\', 'A', '')))),
    ...(isText && { mode: fc.constantFrom('insensitive', 'default') }),
  });
}

export function whereOf(model: string, depth = 3): fc.Arbitrary<any> {
  const { columns, one, many } = SHAPES[model]!;
  const lazy = (target: string) => fc.constant(null).chain(() => whereOf(target, depth - 1));
  const options: Record<string, fc.Arbitrary<unknown>> = {};
  for (const [name, values] of Object.entries(columns)) options[name] = orNull(columnFilter(name, values));
  if (depth > 0) {
    Object.assign(options, each(['AND', 'OR', 'NOT'], fc.array(lazy(model), { maxLength: 2 })));
    for (const [name, target] of Object.entries(one))
      options[name] = someOf(each(['is', 'isNot'], orNull(lazy(target))));
    for (const [name, target] of Object.entries(many))
      options[name] = someOf(each(['some', 'every', 'none'], orNull(lazy(target))));
  }
  return fc.oneof({ arbitrary: someOf(options), weight: 12 }, { arbitrary: fc.constant({}), weight: 1 });
}

/** Every key that the model can be ordered by, with up to one relation in between. */
function keysOf(model: string, depth: number): string[][] {
  const { columns, one, many } = SHAPES[model]!;
  return [
    ...Object.keys(columns)
      .filter(isSortable)
      .map((name) => [name]),
    ...Object.keys(many).map((name) => [name, '_count']),
    ...(depth > 0
      ? Object.entries(one).flatMap(([name, target]) => keysOf(target, depth - 1).map((key) => [name, ...key]))
      : []),
  ];
}

export function orderOf(model: string): fc.Arbitrary<any[]> {
  const directions = fc.constantFrom('asc', 'desc', 'asc_nulls_first', 'desc_nulls_last');
  return fc
    .tuple(
      fc.shuffledSubarray(keysOf(model, 1), { maxLength: Math.min(3, keysOf(model, 1).length) }),
      fc.infiniteStream(directions),
    )
    .map(([keys, stream]) =>
      keys.map((path) => path.reduceRight((inner: any, name) => ({ [name]: inner }), stream.next().value)),
    );
}

export function listArgumentsOf(model: string) {
  return fc.record({
    where: fc.oneof(whereOf(model), whereOf(model, 1), fc.constant(null)),
    orderBy: orderOf(model),
    distinct: fc.oneof(fc.constant([]), fc.constant([]), fc.subarray(Object.keys(SHAPES[model]!.columns))),
    skip: fc.constantFrom(0, 0, 1, 2),
    take: fc.constantFrom(100, 100, -100, 3, -3, 1, -1, 0),
  });
}

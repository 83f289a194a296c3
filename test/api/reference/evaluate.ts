import { SHAPES, STATUSES } from './world';

/** SQL's three truth values. */
type Truth = boolean | null;

const not = (value: Truth): Truth => (value === null ? null : !value);
const all = (values: Truth[]): Truth => (values.includes(false) ? false : values.includes(null) ? null : true);
const any = (values: Truth[]): Truth => not(all(values.map(not)));

function columnMatches(actual: any, filter: any, insensitive = false): Truth {
  const ignoresCase = filter.mode ? filter.mode === 'insensitive' : insensitive;
  const fold = (value: any) => (ignoresCase ? value.toLowerCase() : value);
  return all(
    Object.entries<any>(filter).map(([operator, operand]): Truth => {
      if (operator === 'equals' && operand === null) return actual === null;
      if (operator === 'mode' || operand === null) return true;
      if (operator === 'not') return not(columnMatches(actual, operand, ignoresCase));
      if (operator === 'in')
        return any(operand.map((item: any) => columnMatches(actual, { equals: item }, ignoresCase)));
      if (operator === 'notIn') return not(columnMatches(actual, { in: operand }, ignoresCase));
      if (actual === null) return null;
      const [a, b] = [fold(actual), fold(operand)];
      if (operator === 'contains') return a.includes(b);
      if (operator === 'startsWith' || operator === 'endsWith') return a[operator](b);
      return { equals: a === b, lt: a < b, lte: a <= b, gt: a > b, gte: a >= b }[operator]!;
    }),
  );
}

export function matches(model: string, row: any, where: any): Truth {
  const { one, many } = SHAPES[model]!;
  return all(
    Object.entries<any>(where ?? {}).map(([name, value]): Truth => {
      if (value === null) return true;
      const parts = () => value.map((part: any) => matches(model, row, part));
      if (name === 'AND') return all(parts());
      if (name === 'OR') return any(parts());
      if (name === 'NOT') return all(parts().map(not));
      if (!one[name] && !many[name]) return columnMatches(row[name], value);
      return all(
        Object.entries(value).map(([quantifier, inner]): Truth => {
          if (one[name]) {
            const is = inner === null ? row[name] === null : row[name] !== null && matches(one[name], row[name], inner);
            return quantifier === 'is' ? is : not(is);
          }
          if (inner === null) return true;
          const results = row[name].map((child: any) => matches(many[name]!, child, inner));
          return quantifier === 'every' ? !results.includes(false) : results.includes(true) === (quantifier === 'some');
        }),
      );
    }),
  );
}

function keyOf(row: any, key: any): { value: any; direction: string; name: string } {
  const [name, rest] = Object.entries<any>(key)[0]!;
  if (typeof rest !== 'string') return keyOf(row?.[name], rest);
  const value = name === '_count' ? (row?.length ?? 0) : (row?.[name] ?? null);
  return { value: name === 'status' && value ? STATUSES.indexOf(value) : value, direction: rest, name };
}

export function comparing(orderBy: any[]) {
  const keys = orderBy.map((key) => keyOf(null, key));
  const last = keys.at(-1);
  const ties = { id: last?.name === 'createdAt' && last.direction.startsWith('desc') ? 'desc' : 'asc' };
  return (a: any, b: any) => {
    for (const key of [...orderBy, ties]) {
      const [{ value: x, direction }, { value: y }] = [keyOf(a, key), keyOf(b, key)];
      if (x === y) continue;
      const nullsFirst = direction === 'desc' || direction.endsWith('first');
      if (x === null || y === null) return (x === null) === nullsFirst ? -1 : 1;
      return x < y === direction.startsWith('asc') ? -1 : 1;
    }
    return 0;
  };
}

export function page(model: string, rows: any[], { where, orderBy, distinct, skip, take }: any, cursorRow?: any) {
  const compare = comparing(orderBy);
  const kind = (row: any) => JSON.stringify(distinct.map((name: string) => row[name]));
  const list = rows
    .filter((row) => matches(model, row, where) === true)
    .sort(compare)
    .filter(
      (row, index, sorted) => distinct.length === 0 || sorted.findIndex((other) => kind(other) === kind(row)) === index,
    )
    .filter((row) => !cursorRow || compare(row, cursorRow) * (take < 0 ? -1 : 1) >= (skip > 0 ? 1 : 0));
  // The first of `skip` is the cursor's row, whether or not that matches.
  if (cursorRow && skip > 0) skip -= 1;
  return take < 0
    ? list
        .reverse()
        .slice(skip, skip - take)
        .reverse()
    : list.slice(skip, skip + take);
}

/** Ids per statement. PostgreSQL takes 32,766 parameters through Prisma, and the caller's filter needs some too. */
const IDS_PER_STATEMENT = 10_000;

/** Runs one statement per slice of the distinct ids, one after another, and joins the results. */
export async function inSlices<Id, Result>(
  ids: Iterable<Id>,
  load: (slice: Id[]) => Promise<Result[]>,
): Promise<Result[]> {
  const distinct = [...new Set(ids)];
  let results: Result[] = [];
  for (let start = 0; start < distinct.length; start += IDS_PER_STATEMENT) {
    results = results.concat(await load(distinct.slice(start, start + IDS_PER_STATEMENT)));
  }
  return results;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** `Array.prototype.flat` is several times slower, and this runs for every level of every read. */
export function flatten<Item>(lists: Item[][]): Item[] {
  const items: Item[] = [];
  for (const list of lists) for (const item of list) items.push(item);
  return items;
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

/** Spreading more arguments than this into a call could overflow the stack. */
const MOST_ARGUMENTS = 10_000;

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  const list = Array.isArray(items) ? (items as Item[]) : [...items];
  let lastKey: Key | undefined;
  let group: [Item, ...Item[]] | undefined;
  for (let at = 0; at < list.length; at++) {
    const item = list[at]!;
    const key = keyOf(item);
    // Laps mostly come in runs of one driver or session, so the last group saves a lookup.
    if (key !== lastKey) group = groups.get((lastKey = key));
    if (group) group.push(item);
    else groups.set(key, (group = [item]));
  }
  return groups;
}

export function indexBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item> {
  const index = new Map<Key, Item>();
  for (const item of items) index.set(keyOf(item), item);
  return index;
}

export function unique<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

/** The keys that `items` have, each once, in the order in which they first come. */
export function distinctKeys<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Key[] {
  const keys = new Set<Key>();
  let lastKey: Key | undefined;
  for (let at = 0; at < items.length; at++) {
    const key = keyOf(items[at]!);
    if (key !== lastKey || at === 0) keys.add((lastKey = key));
  }
  return [...keys];
}

/** Does what `flat` does, but far quicker, as `flat` copies one item at a time. */
export function joined<Item>(lists: readonly (readonly Item[])[]): Item[] {
  return lists.length < MOST_ARGUMENTS ? ([] as Item[]).concat(...lists) : lists.flat();
}

export function isKnown<Value>(value: Value | null | undefined): value is Value {
  return value !== null && value !== undefined;
}

/** The items that pass a test or, if none does, all. */
export function preferring<Item>(items: readonly Item[], test: (item: Item) => boolean): Item[] {
  return items.some(test) ? items.filter(test) : [...items];
}

/** The first item with the lowest score. */
export function minBy<Item>(
  items: Iterable<Item>,
  scoreOf: (item: Item) => number,
): Item | undefined {
  let best: Item | undefined;
  let bestScore = Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (best === undefined || score < bestScore) {
      best = item;
      bestScore = score;
    }
  }
  return best;
}

export function* batches<Item>(items: Iterable<Item>, size: number): Generator<Item[]> {
  let batch: Item[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** `preferred`, with its unknown values taken from `fallback`. */
export function fillUnknown<Item extends object>(preferred: Item, fallback: Partial<Item>): Item {
  const filled = { ...preferred };
  for (const key of Object.keys(filled) as (keyof Item)[]) {
    const value = fallback[key];
    if (filled[key] === null && value !== undefined) filled[key] = value;
  }
  return filled;
}

const MEMO_ENTRIES = 5000;

/**
 * Caches results by key. `keep` can copy a key before it is stored. The cache is emptied when full,
 * so that odd input cannot fill the memory.
 */
export function memoize<Key, Result>(
  compute: (key: Key) => Result,
  keep = (key: Key): Key => key,
): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      if (results.size >= MEMO_ENTRIES) results.clear();
      const kept = keep(key);
      results.set(kept, (result = compute(kept)));
    }
    return result;
  };
}

/** The index of the first of `sorted` that is not below `value`. */
export function firstFrom(sorted: readonly number[], value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

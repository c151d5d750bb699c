// Each gives null for an empty list, so that no NaN reaches a table.

export function mean(values: readonly number[]): number | null {
  return values.length ? values.reduce((total, value) => total + value, 0) / values.length : null;
}

export function median(values: readonly number[]): number | null {
  const sorted = [...values].sort((first, second) => first - second);
  return mean(sorted.slice(Math.floor((sorted.length - 1) / 2), Math.floor(sorted.length / 2) + 1));
}

export function largest(values: readonly number[]): number | null {
  return values.length ? values.reduce((most, value) => Math.max(most, value)) : null;
}

/** What `read` gives for each item, where it gives a number. */
export function collect<Item>(
  items: readonly Item[],
  read: (item: Item) => number | null | undefined,
): number[] {
  return items.flatMap((item) => read(item) ?? []);
}

/** Groups in the order of their first members. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  return [...groups.values()];
}

/** The share of `target` that `profit` misses; negative above it. Null where that has no meaning. */
export function shortfall(profit?: number | null, target?: number | null): number | null {
  if (typeof profit !== 'number' || typeof target !== 'number') return null;
  if (target === 0) return profit === 0 ? 0 : null;
  return (target - profit) / Math.abs(target);
}

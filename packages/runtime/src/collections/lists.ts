/** Groups items by a key, in the order in which each key first occurs. */
export function grouped<T, Key>(items: Iterable<T>, keyFor: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyFor(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Cuts a list into batches. The default size is about as many rows as one statement should have. */
export function* inBatches<T>(items: readonly T[], size = 5000): Generator<T[]> {
  for (let from = 0; from < items.length; from += size) yield items.slice(from, from + size);
}

/** Items by their keys, where nearly every key has one item. It keeps no list for such a key. */
export class MultiMap<Key, T> {
  readonly #first = new Map<Key, T>();
  readonly #further = new Map<Key, T[]>();

  /** The number of keys. */
  get size(): number {
    return this.#first.size;
  }

  add(key: Key, item: T): void {
    if (!this.#first.has(key)) this.#first.set(key, item);
    else if (this.#further.has(key)) this.#further.get(key)?.push(item);
    else this.#further.set(key, [item]);
  }

  /** In the order in which they were added. */
  get(key: Key): T[] {
    const first = this.#first.get(key);
    if (first === undefined) return [];
    const further = this.#further.get(key);
    return further ? [first, ...further] : [first];
  }
}

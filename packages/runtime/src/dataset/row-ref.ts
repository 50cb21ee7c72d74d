declare const opaque: unique symbol;

/** A seed row, wherever it is spoken of. It is a number underneath, so that a million of them cost little. */
export type RowRef = number & { readonly [opaque]: true };

let issued = 0;

/** The rows of one part, in order. No other part has any of them. */
export class RowRange implements Iterable<RowRef> {
  readonly size: number;
  readonly #first = issued;

  constructor(size: number) {
    this.size = size;
    issued += size;
  }

  has(row: RowRef): boolean {
    return row >= this.#first && row < this.#first + this.size;
  }

  /** Where the row is in a list that has an item for each of these rows. */
  indexOf(row: RowRef): number {
    return row - this.#first;
  }

  slice(from = 0, to = this.size): RowRef[] {
    const rows = new Array<RowRef>(to - from);
    for (let index = from; index < to; index++) rows[index - from] = (this.#first + index) as RowRef;
    return rows;
  }

  [Symbol.iterator](): Iterator<RowRef> {
    const end = this.#first + this.size;
    let row = this.#first;
    return { next: () => (row < end ? { value: row++ as RowRef } : { done: true, value: undefined }) };
  }

  /** Makes a function of a list that has an item for each of these rows. */
  over<T>(items: readonly T[]): (row: RowRef) => T {
    const first = this.#first;
    return (row) => items[row - first]!;
  }
}

const pageSize = 1024;

/** A map from rows, in a fraction of a Map's memory. */
export class RowMap<T> {
  readonly #pages = new Map<number, (T | undefined)[]>();
  /** Rows mostly come in order. */
  #number = -1;
  #page: (T | undefined)[] | undefined;

  get(row: RowRef): T | undefined {
    return this.#pageOf(row)?.[row % pageSize];
  }

  set(row: RowRef, value: T): void {
    let page = this.#pageOf(row);
    if (!page) {
      page = this.#page = new Array(pageSize);
      this.#pages.set(this.#number, page);
    }
    page[row % pageSize] = value;
  }

  #pageOf(row: RowRef): (T | undefined)[] | undefined {
    const number = Math.floor(row / pageSize);
    if (number !== this.#number) [this.#number, this.#page] = [number, this.#pages.get(number)];
    return this.#page;
  }
}

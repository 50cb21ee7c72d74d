import type { Value } from "../values/codec.ts";
import type { RowRef } from "./row-ref.ts";

/** Each row's value at one path; `undefined` where the files do not tell. */
export type Values = (row: RowRef) => Value | undefined;

/** Rows by the values of some paths. */
export interface KeyIndex {
  /** The first row with each key. */
  readonly rows: ReadonlyMap<Value, RowRef>;
  /** Each row whose key an earlier row has, and that row. */
  readonly repeats: ReadonlyMap<RowRef, RowRef>;
  /** How many rows have no known key. */
  readonly unknown: number;
}

/** Each row's values at several paths as one, as `keyOf` would give it. */
export function keysOf(columns: readonly Values[]): Values {
  const [only, other] = columns;
  if (only && !other) return only;
  return (row) => {
    const values = columns.map((valueIn) => valueIn(row));
    return values.includes(undefined) ? undefined : JSON.stringify(values);
  };
}

export function indexRows(rows: Iterable<RowRef>, keyIn: Values): KeyIndex {
  const index = { rows: new Map<Value, RowRef>(), repeats: new Map<RowRef, RowRef>(), unknown: 0 };
  for (const row of rows) {
    const key = keyIn(row);
    const first = key === undefined ? undefined : index.rows.get(key);
    if (key === undefined) index.unknown++;
    else if (first === undefined) index.rows.set(key, row);
    else index.repeats.set(row, first);
  }
  return index;
}

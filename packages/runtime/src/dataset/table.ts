import type { Place } from "../diagnostics/diagnostic.ts";
import type { Model } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { type Part, placeOf } from "./part.ts";

/** A value for each row; `undefined` where the files do not tell. */
export type Values = readonly (Value | undefined)[];

/** All the seed rows of one model. A row's number counts through the parts, from 0. */
export class Table {
  readonly model: Model;
  readonly parts: readonly Part[];
  readonly size: number;
  readonly #offsets = new Map<Part, number>();

  constructor(model: Model, parts: readonly Part[]) {
    this.model = model;
    this.parts = parts;
    let size = 0;
    for (const part of parts) {
      this.#offsets.set(part, size);
      size += part.addresses.length;
    }
    this.size = size;
  }

  offsetOf(part: Part): number {
    return this.#offsets.get(part)!;
  }

  /** The part that has this row, and the row's number within it. */
  rowAt(number: number): { part: Part; row: number } {
    const part = this.parts.findLast((each) => this.offsetOf(each) <= number)!;
    return { part, row: number - this.offsetOf(part) };
  }

  /** The place of a row, at the column for `path` if there is one. */
  placeOf(number: number, path?: string): Place {
    const { part, row } = this.rowAt(number);
    const slot = path?.split(".")[0];
    const column =
      part.columns.find((each) => each.path === path) ??
      part.columns.find(({ relation }) => relation && [relation, ...relation.fields].some(({ name }) => name === slot));
    return placeOf(part, row, column);
  }
}

/** Rows by the values of some paths. */
export interface Index {
  /** The first row with each key. */
  readonly rows: ReadonlyMap<Value, number>;
  /** Each row whose key an earlier row has, followed by that row. */
  readonly repeats: readonly number[];
  /** The first rows whose key is repeated. */
  readonly repeated: ReadonlySet<number>;
  /** How many rows have no known key. */
  readonly unknown: number;
}

/** The key of one row, as `keyOf` would give it. */
export function keyAt(columns: readonly Values[], row: number): Value | undefined {
  if (columns.length === 1) return columns[0]![row];
  const values = columns.map((column) => column[row]);
  return values.includes(undefined) ? undefined : JSON.stringify(values);
}

export function indexRows(columns: readonly Values[], size: number): Index {
  const index = { rows: new Map<Value, number>(), repeats: [] as number[], repeated: new Set<number>(), unknown: 0 };
  for (let row = 0; row < size; row++) {
    const key = keyAt(columns, row);
    const first = key === undefined ? undefined : index.rows.get(key);
    if (key === undefined) index.unknown++;
    else if (first === undefined) index.rows.set(key, row);
    else {
      index.repeats.push(row, first);
      index.repeated.add(first);
    }
  }
  return index;
}

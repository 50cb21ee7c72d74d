import type { Field, Model } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";

/** Values for a list of fields that is known from elsewhere: a key, or an identity. */
export type Row = readonly Value[];

/** Reads a row's values, as they are or as they are to be. Returns undefined for a value that is not known. */
export type ValueIn = (field: Field) => Value | undefined;

/** The values of these fields. Returns undefined unless all are known. */
export function knownValues(fields: readonly Field[], valueIn: ValueIn): Row | undefined {
  const values = fields.map(valueIn);
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** Some fields of a row in the database. */
export class StoredRow {
  /** By the fields' positions, from `#first` on. The rows of one answer share the array. */
  readonly #values: (Value | undefined)[];
  readonly #first: number;
  readonly #width: number | undefined;

  constructor(values: (Value | undefined)[] = [], first = 0, width?: number) {
    this.#values = values;
    this.#first = first;
    this.#width = width;
  }

  /** `columns` has a list of `size` values for each of the fields. */
  static allOf(
    model: Model,
    size: number,
    columns: readonly { field: Field; values: readonly Value[] }[],
  ): StoredRow[] {
    const width = model.fields.size;
    const all = new Array<Value | undefined>(size * width);
    for (const { field, values } of columns) {
      for (let row = 0, at = field.position; row < size; row++, at += width) all[at] = values[row];
    }
    const rows = new Array<StoredRow>(size);
    for (let row = 0; row < size; row++) rows[row] = new StoredRow(all, row * width, width);
    return rows;
  }

  /** `values` has one for each of `fields`. */
  static of(fields: readonly Field[], values: readonly (Value | undefined)[]): StoredRow {
    const row = new StoredRow();
    for (const [i, field] of fields.entries()) row.set(field, values[i]);
    return row;
  }

  /** Returns undefined for a field that was not read. */
  known(field: Field): Value | undefined {
    return this.#values[this.#first + field.position];
  }

  /** Throws for a field that was not read. */
  get(field: Field): Value {
    const value = this.#values[this.#first + field.position];
    if (value === undefined) throw new RangeError(`${field.name} was not read`);
    return value;
  }

  pick(fields: readonly Field[]): Row {
    return fields.map((field) => this.get(field));
  }

  /** The values of these fields as one, for use in a Map. */
  keyAt(fields: readonly Field[]): Value {
    const only = fields[0];
    return only && fields.length === 1 ? this.get(only) : keyOf(this.pick(fields));
  }

  /** The copy does not keep the other rows of the same answer in memory. */
  copy(): StoredRow {
    return new StoredRow(this.#values.slice(this.#first, this.#width && this.#first + this.#width));
  }

  set(field: Field, value: Value | undefined): void {
    this.#values[this.#first + field.position] = value;
  }
}

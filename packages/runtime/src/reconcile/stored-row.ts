import type { Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";

/** Values for a list of fields that is known from elsewhere: a key, or an identity. */
export type Row = readonly Value[];

/** Some fields of a row in the database. */
export class StoredRow {
  readonly #values: (Value | undefined)[] = [];

  /** `values` has one for each of `fields`. */
  static of(fields: readonly Field[], values: readonly (Value | undefined)[]): StoredRow {
    const row = new StoredRow();
    for (const [i, field] of fields.entries()) row.set(field, values[i]);
    return row;
  }

  /** Nothing for a field that was not read. */
  known(field: Field): Value | undefined {
    return this.#values[field.position];
  }

  /** For a field that was read. */
  get(field: Field): Value {
    const value = this.#values[field.position];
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

  copy(): StoredRow {
    const row = new StoredRow();
    row.#values.push(...this.#values);
    return row;
  }

  set(field: Field, value: Value | undefined): void {
    this.#values[field.position] = value;
  }
}

import { folded } from "../../diagnostics/suggest.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Reader } from "../store.ts";
import type { StoredRow } from "../stored-row.ts";

export type Unique = readonly Field[];

/** A row's values as they are, or as they are to be. */
export type ValueIn = (field: Field) => Value | undefined;

/** Rows of one model by the unique values that they are to give up. */
export class Holders<T extends { readonly stored: StoredRow }> {
  readonly #reader: Reader;
  readonly #model: Model;
  readonly #byUnique: ReadonlyMap<Unique, Map<Value, T[]>>;

  constructor(reader: Reader, model: Model) {
    this.#reader = reader;
    this.#model = model;
    this.#byUnique = new Map(model.uniques.map((unique) => [unique, new Map()]));
  }

  add(holder: T, uniques: readonly Unique[]): void {
    for (const unique of uniques) {
      const key = this.#keyOf(unique, (field) => holder.stored.known(field));
      const byKey = this.#byUnique.get(unique);
      if (key !== undefined) byKey?.set(key, [...(byKey.get(key) ?? []), holder]);
    }
  }

  /** The rows that, as they stand, have a unique value which a row with these values needs. */
  inTheWayOf(valueIn: ValueIn): { unique: Unique; holder: T }[] {
    const found: { unique: Unique; holder: T }[] = [];
    for (const [unique, byKey] of this.#byUnique) {
      const key = byKey.size > 0 ? this.#keyOf(unique, valueIn) : undefined;
      for (const holder of (key !== undefined && byKey.get(key)) || []) {
        if (this.#keyOf(unique, (field) => holder.stored.known(field)) === key) found.push({ unique, holder });
      }
    }
    return found;
  }

  /** Nothing if a NULL keeps the row out of the constraint. Texts that a collation may equate get the same key. */
  #keyOf(unique: Unique, valueIn: ValueIn): Value | undefined {
    const values: Value[] = [];
    for (const field of unique) {
      const value = valueIn(field);
      if (value === undefined || (value === null && !this.#reader.equatesNulls(this.#model, unique))) return undefined;
      values.push(value !== null && this.#reader.equatesLoosely(field) ? folded(String(value)).trimEnd() : value);
    }
    return keyOf(values);
  }
}

import { folded } from "../../diagnostics/suggest.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { Edit } from "../operations.ts";
import type { Reader } from "../store.ts";
import type { ValueIn } from "../stored-row.ts";

type Unique = readonly Field[];

/** A row that holds a unique value which another row needs. */
export interface Blocker {
  readonly unique: Unique;
  /** The edit that gives the value up. For a row that is to be deleted, the edit is empty. */
  readonly holder: Edit;
  /** Whether the row gives up its value in this field, as opposed to keeping it. */
  givesUp(field: Field): boolean;
}

/** An index of one model's rows by the unique values that they are to give up. */
export class Holders {
  readonly #reader: Reader;
  readonly #model: Model;
  readonly #byUnique: ReadonlyMap<Unique, Map<Value, Blocker[]>>;

  constructor(reader: Reader, model: Model) {
    this.#reader = reader;
    this.#model = model;
    this.#byUnique = new Map(model.uniques.map((unique) => [unique, new Map()]));
  }

  /** Adds the row under each unique constraint that has a field which the row gives up. */
  add(holder: Edit, givesUp: (field: Field) => boolean): void {
    for (const [unique, byKey] of this.#byUnique) {
      const key = unique.some(givesUp) ? this.#keyOf(unique, (field) => holder.stored.known(field)) : undefined;
      if (key !== undefined) byKey.set(key, [...(byKey.get(key) ?? []), { unique, holder, givesUp }]);
    }
  }

  /** The rows that still hold a unique value which a row with these values needs. */
  inTheWayOf(valueIn: ValueIn): Blocker[] {
    const found: Blocker[] = [];
    for (const [unique, byKey] of this.#byUnique) {
      const key = byKey.size > 0 ? this.#keyOf(unique, valueIn) : undefined;
      if (key === undefined) continue;
      for (const blocker of byKey.get(key) ?? []) {
        if (this.#keyOf(unique, (field) => blocker.holder.stored.known(field)) === key) found.push(blocker);
      }
    }
    return found;
  }

  /** Returns undefined if a NULL keeps the row out of the constraint. Texts that a collation may equate get one key. */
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

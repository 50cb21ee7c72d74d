import { type Field, fieldAt, firstStep, foreignKeys, type Model, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { valuesAtPath } from "../lookup.ts";
import type { Edit } from "../operations.ts";
import type { Reader } from "../store.ts";
import type { StoredRow } from "../stored-row.ts";

/** Reads stored values for a listing. A temporary value means nothing to the user, so the value before it is given. */
export class StoredValues {
  readonly #reader: Reader;
  /** For each field, the value that each temporary value has replaced. */
  readonly #replaced = new Map<Field, Map<Value, Value>>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  noteTemporary(edits: readonly Edit[]): void {
    for (const { stored, values } of edits) {
      for (const [field, value] of values) {
        const replaced = this.#replaced.get(field) ?? new Map<Value, Value>();
        if (value !== null) this.#replaced.set(field, replaced.set(value, stored.get(field)));
      }
    }
  }

  /** Returns a function that gives each of these rows' value at a path, such as `country.code`. */
  async atPath(model: Model, rows: readonly StoredRow[], path: string): Promise<(row: StoredRow) => Value> {
    const step = firstStep(model, path);
    const { field } = fieldAt(model, path);
    if (!step) return (row) => this.original(model, path, row.get(field));
    const { related, fields, references } = step.relation;
    const foreignKey = (row: StoredRow) => fields.map((each) => row.known(each) ?? null);
    const valueFor = await valuesAtPath(this.#reader, related, references, rows.map(foreignKey), step.rest);
    return (row) => this.original(model, path, valueFor(foreignKey(row)));
  }

  /** The value before a temporary value, which may have cascaded from the row that a foreign key refers to. */
  original(model: Model, path: string, value: Value, visited: readonly Field[] = []): Value {
    if (this.#replaced.size === 0) return value;
    const step = firstStep(model, path);
    if (step) return this.original(step.relation.related, step.rest, value);
    const { field } = fieldAt(model, path);
    const replaced = this.#replaced.get(field)?.get(value);
    if (replaced !== undefined || visited.includes(field)) return replaced ?? value;
    for (const relation of foreignKeys(model)) {
      const pair = pairsOf(relation).find((each) => each.field === field);
      if (pair) return this.original(relation.related, pair.reference.name, value, [...visited, field]);
    }
    return value;
  }
}

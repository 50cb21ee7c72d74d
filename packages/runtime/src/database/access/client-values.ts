// Values on their way to and from Prisma Client's model API.
import { type Row, StoredRow } from "../../reconcile/stored-row.ts";
import type { Field } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor, storedValue } from "../../values/codecs.ts";
import type { Args, JsonNulls } from "../connection/driver.ts";

/** Makes the arguments of the model API. In each method, `values` has one for each of `fields`. */
export class Arguments {
  readonly #nulls: JsonNulls;

  constructor(nulls: JsonNulls) {
    this.#nulls = nulls;
  }

  data(fields: readonly Field[], values: Row): Args {
    return Object.fromEntries(fields.map((field, i) => [field.name, this.#value(field, values[i]!)]));
  }

  equal(fields: readonly Field[], values: Row): Args {
    return Object.fromEntries(Object.entries(this.data(fields, values)).map(([name, equals]) => [name, { equals }]));
  }

  /** A filter for the rows that have one of these keys. */
  among(fields: readonly Field[], keys: readonly Row[]): Args {
    const [field, other] = fields;
    const takesList = field && !other && !field.list && field.type !== "Json" && field.type !== "Boolean";
    if (takesList) return { [field.name]: { in: keys.flat().map((value) => this.#value(field, value)) } };
    return { OR: keys.map((key) => this.equal(fields, key)) };
  }

  #value(field: Field, value: Value): unknown {
    if (field.type === "Json" && !field.list && field.provider !== "mongodb") {
      if (value === null || value === "null") return value === null ? this.#nulls.DbNull : this.#nulls.JsonNull;
    }
    if (value === null) return null;
    // Without a tag, the client would take such JSON for one of its own markers, drop a key, or lose the last digit.
    if (field.type === "Json" && !field.list && /^-?\d|^"(Db|Json|Any)Null"$|"(__proto__|\$type)":/.test(String(value)))
      return tagged("Json", value);
    if (field.type === "Float" && !field.list && Math.abs(Number(value)) > Number.MAX_SAFE_INTEGER)
      return tagged("Decimal", value);
    return codecFor(field).toClient(value);
  }
}

/** A value in the form in which the client sends it on. */
function tagged(type: string, value: Value): object {
  return { toJSON: () => ({ $type: type, value: String(value) }) };
}

export function selecting(fields: readonly Field[]): Args {
  return Object.fromEntries(fields.map(({ name }) => [name, true]));
}

export function storedRowOf(fields: readonly Field[], record: Args): StoredRow {
  const row = new StoredRow();
  for (const field of fields) {
    const value = record[field.name];
    if (value !== null && value !== undefined) row.set(field, storedValue(codecFor(field).fromClient(value), value));
    else row.set(field, field.type === "Json" && !field.optional ? "null" : null);
  }
  return row;
}

import { types } from "node:util";
import type { Field } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import { standard, type Value } from "../../values/codec.ts";
import { itemCodecFor, storedValue } from "../../values/codecs.ts";

/** Turns a value, or one item of a list, into what SQL takes for it: an enum's `@map` value, a date without a time. */
export function toSql(field: Field): ((value: Value) => Value) | undefined {
  if (field.members?.some(({ name, stored }) => name !== stored)) {
    const stored = new Map<Value, string>(field.members.map((member) => [member.name, member.stored]));
    return (name) => stored.get(name) ?? name;
  }
  const part = field.type === "DateTime" ? limitsOf(field).part : undefined;
  if (!part) return undefined;
  return (moment) => (part === "date" ? String(moment).slice(0, 10) : String(moment).slice(11, -1));
}

/** Turns what `Statements.read` gives into a value. */
export function fromSql(field: Field): (raw: unknown) => Value {
  const codec = itemCodecFor(field);
  const names = field.members && new Map<unknown, string>(field.members.map(({ name, stored }) => [stored, name]));
  const { shape, padded, single } = limitsOf(field);
  const isFinal: Partial<Record<Field["type"], string | false>> = {
    String: !shape && !padded && "string",
    Int: "number",
    Float: !single && "number",
    Boolean: "boolean",
    Json: field.isLedgerEntry === true && "string",
  };
  const final = isFinal[field.type];
  const [takesText, takesNumber, isTime] = [final === "string", final === "number", field.type === "DateTime"];
  const item = (raw: unknown): Value => {
    if (raw === null || (takesText && typeof raw === "string") || (takesNumber && typeof raw === "number")) return raw;
    if (final === "boolean" && typeof raw === "boolean") return raw;
    if (typeof raw === "object" && types.isUint8Array(raw)) return storedValue(codec.fromClient(raw), raw);
    const text = isTime ? momentText(raw) : (names?.get(raw) ?? String(raw));
    return storedValue(codec.parse(text, standard), raw);
  };
  return field.list ? (raw) => JSON.stringify(Array.isArray(raw) ? raw.map(item) : []) : item;
}

/** SQLite may keep a DateTime as milliseconds. Text goes into the spelling that the codec reads quickest. */
function momentText(raw: unknown): string {
  if (typeof raw === "number") return new Date(raw).toJSON() ?? "";
  const text = String(raw);
  return text.endsWith("+00:00") ? text.slice(0, -6) : text;
}

/** The values with `convert` applied to all but NULL. */
export function converted<T>(values: readonly Value[], convert?: (value: Value) => T): readonly (T | Value)[] {
  return convert ? values.map((value) => (value === null ? null : convert(value))) : values;
}

/** Columns as the JSON of their rows. */
export function jsonRows(columns: readonly (readonly unknown[])[], size: number): string {
  if (columns.length === 1) return JSON.stringify(columns[0]);
  const rows = new Array(size);
  for (let i = 0; i < size; i++) {
    const row = new Array(columns.length);
    for (let at = 0; at < columns.length; at++) row[at] = columns[at]![i];
    rows[i] = row;
  }
  return JSON.stringify(rows);
}

// Digests stand for values in the ledger. Users' ledgers hold them, so no value may ever give another than it does now.
import { hash } from "node:crypto";
import { isRecord } from "../../config/expectations.ts";
import type { Field } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";

/** The first 72 bits of the text's SHA-256. */
export function digestOfText(text: string): string {
  return hash("sha256", text, "base64url").slice(0, 12);
}

/** The same for a key of the ledger's table, whose collation may not tell upper from lower case. */
export function keyOfText(text: string): string {
  return hash("sha256", text).slice(0, 12);
}

/** The digest of some fields' values. It does not depend on the fields' names, so it outlives a rename in the schema. */
export function digestOf(fields: readonly Field[], values: readonly Value[]): string {
  const [field, value] = [fields[0], values[0]];
  if (field && value !== undefined && values.length === 1) return digestOfValue(field, value);
  return digestOfText(JSON.stringify(fields.map((each, i) => textOf(each, values[i] ?? null))));
}

export function digestOfValue(field: Field, value: Value): string {
  return digestOfText(textOf(field, value));
}

/** The digest of a cell that is SQL, or a time from the clock. */
export function digestOfExpression(text: string): string {
  return digestOfText(`!${text}`);
}

function textOf({ type, list }: Field, value: Value): string {
  if (value === null) return "";
  if (type !== "Json") return `=${value}`;
  const parsed: unknown = JSON.parse(String(value));
  const items = list && Array.isArray(parsed) ? parsed.map((item) => JSON.parse(item)) : parsed;
  return `=${JSON.stringify(items, withSortedKeys)}`;
}

/** PostgreSQL and MySQL reorder the keys of JSON. */
function withSortedKeys(_: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

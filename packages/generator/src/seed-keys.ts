import type { Dataset } from "@seedbed/runtime/check/dataset.ts";
import { pathsFor } from "@seedbed/runtime/check/keys.ts";
import type { Config } from "@seedbed/runtime/config/options.ts";
import { naturalKey } from "@seedbed/runtime/config/rules.ts";
import { type Field, fieldAt, type Model } from "@seedbed/runtime/schema/model.ts";
import type { Value } from "@seedbed/runtime/values/codec.ts";
import { literal, typeOf, union } from "./shapes.ts";

/** Larger unions slow the compiler down. */
const mostLiterals = 1000;

/** The type of what names a seeded row: the keys in the base files, or their plain type where that is not to be had. */
export function keyTypeOf(model: Model, config: Config, dataset?: Dataset): string {
  const table = dataset?.table(model);
  const natural = naturalKey(config, model);
  const [part] = table?.parts ?? [];
  const fileKey = part?.key && pathsFor(part, part.key);
  const usesNatural = natural !== undefined && (!table || !fileKey || dataset?.values(table, natural));
  const paths = usesNatural ? [natural] : (fileKey ?? model.identity.map(({ name }) => name));
  const fields = paths.map((path) => fieldAt(model, path).field);
  const shaped = (types: readonly string[]) =>
    paths.length === 1 ? types[0]! : `{ ${paths.map((path, i) => `${literal(path)}: ${types[i]}`).join("; ")} }`;
  const plainType = shaped(
    fields.map((field) => typeOf({ ...field, optional: field.optional && paths.length > 1 }, "stored")),
  );

  const whole = dataset?.sources.every(
    (read) => read.source.model !== model || (read.complete && read.damaged.length === 0),
  );
  if (!table || !whole || table.size > mostLiterals || !fields.every(hasLiterals)) return plainType;
  const columns = paths.map((path) => dataset?.values(table, path));
  const rows = Array.from({ length: table.size }, (_, row) => columns.map((values) => values?.[row]));
  if (rows.some((row) => row.includes(undefined))) return plainType;
  const named = rows.filter((row) => row.some((value) => value !== null));
  return union([...new Set(named.map((row) => shaped(row.map((value, i) => literalOf(fields[i]!, value!)))))]);
}

function hasLiterals({ type, list }: Field): boolean {
  return !list && type !== "DateTime" && type !== "Json" && type !== "Bytes";
}

function literalOf({ type }: Field, value: Value): string {
  if (typeof value !== "string") return String(value);
  return type === "BigInt" ? `${value}n` : literal(value);
}

import type { Config } from "@seedbed/runtime/config/options.ts";
import { naturalKey } from "@seedbed/runtime/config/rules.ts";
import type { Dataset } from "@seedbed/runtime/dataset/dataset.ts";
import { pathsFor } from "@seedbed/runtime/dataset/keys.ts";
import { type Field, fieldAt, type Model, type Schema } from "@seedbed/runtime/schema/model.ts";
import type { Value } from "@seedbed/runtime/values/codec.ts";
import { literal, typeOf, union } from "./shapes.ts";

/** Larger unions slow the compiler down. */
const mostLiterals = 1000;

/** Without a dataset, nothing is known of the files, and every type is the plain one. */
export function keyTypesOf(schema: Schema, config: Config, dataset?: Dataset): Map<string, string> {
  return new Map([...schema.models.values()].map((model) => [model.name, keyTypeOf(model, config, dataset)]));
}

/** The type of what names a seeded row: the keys in the base files, or their plain type where that is not to be had. */
function keyTypeOf(model: Model, config: Config, dataset: Dataset | undefined): string {
  if (dataset?.sources.every(({ source }) => source.model !== model)) return "never";
  const table = dataset?.table(model);
  const natural = naturalKey(config, model);
  const [part] = table?.parts ?? [];
  const fileKey = part?.key && pathsFor(part, part.key);
  const usesNatural = natural !== undefined && (!table || !fileKey || dataset?.values(table, natural));
  const paths = usesNatural ? [natural] : (fileKey ?? model.identity.map(({ name }) => name));
  if (paths.length === 0) return "never";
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

import type { Field, SeedKeys, Value } from "@seedbed/runtime/for-generator.ts";
import { literal, typeOf, union } from "./shapes.ts";

/** Larger unions slow the compiler down. */
const mostLiterals = 1000;

export function keyTypesOf(keys: ReadonlyMap<string, SeedKeys | undefined>): Map<string, string> {
  return new Map([...keys].map(([model, each]) => [model, keyTypeOf(each)]));
}

/** The type of what names a seeded row: the keys in the base files, or their plain type where that is not to be had. */
function keyTypeOf(keys: SeedKeys | undefined): string {
  if (!keys) return "never";
  const { paths } = keys;
  const rows = paths.every(({ field }) => hasLiterals(field)) ? keys.rows(mostLiterals) : undefined;
  if (rows) return union([...new Set(rows.map((row) => shaped(row, ({ field, value }) => literalOf(field, value))))]);
  return shaped(paths, ({ field }) => typeOf({ ...field, optional: field.optional && paths.length > 1 }, "stored"));
}

/** A key of one path is its value, and any other an object. */
function shaped<T extends { path: string }>(parts: readonly T[], typeFor: (part: T) => string): string {
  const [only, other] = parts;
  if (only && !other) return typeFor(only);
  return `{ ${parts.map((part) => `${literal(part.path)}: ${typeFor(part)}`).join("; ")} }`;
}

function hasLiterals({ type, list }: Field): boolean {
  return !list && type !== "DateTime" && type !== "Json" && type !== "Bytes";
}

function literalOf({ type }: Field, value: Value): string {
  if (typeof value !== "string") return String(value);
  return type === "BigInt" ? `${value}n` : literal(value);
}

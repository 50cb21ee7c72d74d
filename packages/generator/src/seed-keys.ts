import type { Field, SeedKeys, Value } from "@seedbed/runtime/for-generator.ts";
import { literal, typeOf, union } from "./shapes.ts";

/** Larger unions slow the compiler down. */
const mostLiterals = 1000;

type ByModel = ReadonlyMap<string, string>;

export interface KeyTypes {
  /** The keys and labels in the base files. */
  readonly seeded: ByModel;
  /** What `keys()` gives a list of. */
  readonly listed: ByModel;
  /** For each set that was checked: the keys and labels of the models whose rows it adds to. */
  readonly sets: ReadonlyMap<string, ByModel>;
}

type KeysByModel = ReadonlyMap<string, SeedKeys | undefined>;

/** From the keys of the base, and those of the base with each set. */
export function keyTypesOf(base: KeysByModel, sets: ReadonlyMap<string, KeysByModel> = new Map()): KeyTypes {
  const typesIn = (run: KeysByModel, typeFor: (keys: SeedKeys | undefined, model: string) => string) =>
    [...run].map(([model, keys]) => [model, typeFor(keys, model)] as const);
  const listed = (_: unknown, model: string) =>
    union([...new Set([base, ...sets.values()].map((run) => listedTypeOf(run.get(model))))]);
  const inBase = new Map(typesIn(base, keyTypeOf));
  const added = (run: KeysByModel) =>
    new Map(typesIn(run, keyTypeOf).filter(([model, type]) => type !== inBase.get(model)));
  return {
    seeded: inBase,
    listed: new Map(typesIn(base, listed)),
    sets: new Map([...sets].map(([set, run]) => [set, added(run)])),
  };
}

function listedTypeOf(keys: SeedKeys | undefined): string {
  if (!keys) return "never";
  const key = keys.isNatural ? plainTypeOf(keys) : objectOf(keys.paths, ({ field }) => typeOf(field, "stored"));
  return keys.isLabelled ? union([key, "string"]) : key;
}

function plainTypeOf({ paths }: SeedKeys): string {
  return shaped(paths, ({ field }) => typeOf({ ...field, optional: field.optional && paths.length > 1 }, "stored"));
}

/** The type of what names a seeded row: the keys and labels in the base files, or their plain types where those are not to be had. */
function keyTypeOf(keys: SeedKeys | undefined): string {
  if (!keys) return "never";
  const labels = keys.isLabelled ? (keys.labels(mostLiterals)?.map(literal) ?? ["string"]) : [];
  return union([keysAsType(keys), ...labels]);
}

function keysAsType(keys: SeedKeys): string {
  const { paths } = keys;
  const rows = paths.every(({ field }) => hasLiterals(field)) ? keys.rows(mostLiterals) : undefined;
  if (rows) return union([...new Set(rows.map((row) => shaped(row, ({ field, value }) => literalOf(field, value))))]);
  return plainTypeOf(keys);
}

/** A key of one path is its value, and any other an object. */
function shaped<T extends { path: string }>(parts: readonly T[], typeFor: (part: T) => string): string {
  const [only, other] = parts;
  return only && !other ? typeFor(only) : objectOf(parts, typeFor);
}

function objectOf<T extends { path: string }>(parts: readonly T[], typeFor: (part: T) => string): string {
  return `{ ${parts.map((part) => `${literal(part.path)}: ${typeFor(part)}`).join("; ")} }`;
}

function hasLiterals({ type, list }: Field): boolean {
  return !list && type !== "DateTime" && type !== "Json" && type !== "Bytes";
}

function literalOf({ type }: Field, value: Value): string {
  if (typeof value !== "string") return String(value);
  return type === "BigInt" ? `${value}n` : literal(value);
}

import { own } from "../collections/records.ts";
import { type Field, findingUniques, type Model } from "../schema/model.ts";
import { isRecord } from "./expectations.ts";
import type { Mode, NestedKind } from "./modes.ts";
import type { Config, CsvOptions, ModelConfig, SetConfig, TypedRow } from "./options.ts";
import { type Scope, scopeOf } from "./scope.ts";

/** How some nested rows differ from the others of their model. `owner` is the model of the rows that enclose them. */
export type Nesting =
  { readonly kind: "keyless"; readonly owner: Model } | { readonly kind: Exclude<NestedKind, "keyless"> };

/** Everything that the config says about the rows of one model. A foreign format may adjust it for one file. */
export interface Rules extends Omit<ModelConfig, "file" | "rows" | "where"> {
  readonly mode: Mode;
  readonly csv: CsvOptions;
  readonly timeZone?: string | undefined;
  readonly scope: Scope;
  readonly nesting?: Nesting | undefined;
  /** The most rows that one statement writes. */
  readonly batchSize?: number | undefined;
  /** What becomes of a row that has the key of an earlier one, by their numbers in the file. By default, an error. */
  readonly onRepeat?: ((earlier: number, later: number) => "drop" | "replace" | "refuse") | undefined;
}

/** An expression that is SQL whatever its field is. For a Json field, a plain `{ sql }` is a value. */
export class Sql {
  readonly sql: string;

  constructor(sql: string) {
    this.sql = sql;
  }
}

/** One of `updateValues` that was worked out while the file was read, from cells that the typed row may lack. */
export class ByAddress {
  readonly valueAt: (address: number, row: TypedRow) => unknown;

  constructor(valueAt: ByAddress["valueAt"]) {
    this.valueAt = valueAt;
  }
}

export function modelConfig(config: Config, model: Model): ModelConfig {
  return own(config.models, model.name) ?? {};
}

export function setConfig(config: Config, set: string, model: Model): SetConfig {
  // Under the names `check` and `extends`, anything but an object is the set's own option.
  const options = own(own(config.sets, set), model.name);
  return isRecord(options) ? options : {};
}

/** The config as the rows of one set see it. Their `key` may be their own; what a reference means stays the same. */
export function configFor(config: Config, set: string | undefined): Config {
  return { ...config, within: set };
}

export function rulesFor(config: Config, model: Model): Rules {
  const options = modelConfig(config, model);
  const csv = { ...config.csv, ...options.csv };
  const { key = options.key } = config.within === undefined ? options : setConfig(config, config.within, model);
  return {
    ...options,
    key,
    mode: options.mode ?? "upsert",
    csv,
    timeZone: config.timeZone,
    scope: scopeOf(options.where),
  };
}

/** The fields that are written on insert, and never compared or overwritten. */
export function insertOnlyFields(model: Model, { insertOnly }: Rules): Field[] {
  return [...fieldsBehind(model, insertOnly), ...[...model.fields.values()].filter(({ hashed }) => hashed)];
}

/** The fields behind a list of field and relation names. */
export function fieldsBehind(model: Model, names: readonly string[] = []): Field[] {
  return [...new Set(names.flatMap((name) => model.fields.get(name) ?? model.relations.get(name)?.fields ?? []))];
}

/** Whether one of `insertValues` or `updateValues` is an SQL expression. */
export function isSql(field: Field, value: unknown): value is { sql: string } {
  if (value instanceof Sql) return true;
  return field.type !== "Json" && typeof value === "object" && value !== null && "sql" in value;
}

/** The path to what names a row of this model: its one-field `key`, else its first `@unique`, else its id. */
export function naturalKey(config: Config, model: Model, visited: readonly Model[] = []): string | undefined {
  const [name, ...more] = modelConfig(config, model).key ?? [];
  if (name !== undefined && more.length === 0 && !visited.includes(model)) {
    const relation = model.relations.get(name);
    const rest = relation && naturalKey(config, relation.related, [...visited, model]);
    if (!relation || rest) return rest ? `${name}.${rest}` : name;
  }
  const single = findingUniques(model).filter((unique) => unique.length === 1);
  return (single.find((unique) => unique !== model.id) ?? single[0])?.[0]?.name;
}

import { type Field, isUnsupported, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { itemsOf } from "../../values/list.ts";
import {
  type Dialect,
  doubleQuoted,
  type Opening,
  type RowSource,
  returning,
  rowsAlias,
  type SourceColumn,
  type TableName,
  updateFrom,
} from "../dialect.ts";
import { needsTransaction } from "../no-transaction.ts";
import type { Session } from "../session.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";
import { converted, toSql } from "../stored.ts";
import { describeTable, foreignKeysFrom, foreignKeysTo, whyHidden } from "./postgresql-catalog.ts";
import { empty, partitionsOf, restartSequences } from "./postgresql-emptying.ts";
import { advanceSequence } from "./postgresql-sequence.ts";

export class Postgresql implements Dialect {
  readonly mostBytes = 32 * 2 ** 20;
  readonly quote = doubleQuoted;
  readonly update = updateFrom;
  readonly returning = returning;
  /** A cascade that meets a row which the snapshot hides fails by itself, and the run is tried again. */
  readonly locks = { exclusive: "FOR UPDATE", latest: "" };
  readonly #session: Session;
  readonly #schema: string;
  #restore: [name: string, value: string][] = [];

  constructor(session: Session) {
    this.#session = session;
    this.#schema = session.client.defaultSchema ?? "public";
    session.recovery = session.inTransaction ? "savepoint" : "statement";
  }

  async open(opening: Opening): Promise<boolean> {
    const { readOnly, joined, models, lockTimeout, timeout, warn } = opening;
    if (!this.#session.inTransaction) return this.#checkSettings(opening);
    if (readOnly && !joined) await this.#session.execute("SET TRANSACTION READ ONLY");
    if (!readOnly) {
      const sql = "SELECT pg_try_advisory_xact_lock(hashtext('seedbed'), hashtext($1)) AS taken";
      const [lock] = await this.#session.query(sql, this.#schema);
      if (!lock?.taken) return false;
    }
    // adapter-pg sends and reads times without their offset, which is right only in UTC.
    const limits = { lock_timeout: lockTimeout, statement_timeout: timeout };
    const settings = [
      ["TimeZone", "UTC"],
      // Before version 12, anything less loses digits.
      ["extra_float_digits", "3"],
      // The spellings that the driver and the codecs read. The order of day and month stays the session's.
      ["bytea_output", "hex"],
      ["DateStyle", "ISO"],
      ["IntervalStyle", "postgres"],
      ...Object.entries(limits).flatMap(([name, ms]) => (ms === undefined ? [] : [[name, String(Math.max(1, ms))]])),
    ];
    const before = await this.#session.query<{ name: string; value: string }>(
      `SELECT s->>0 AS name, current_setting(s->>0) AS value, set_config(s->>0, s->>1, true) FROM json_array_elements($1::json) s`,
      JSON.stringify(settings),
    );
    if (joined) this.#restore = before.map(({ name, value }) => [name, value]);

    const zone = before.find(({ name }) => name === "TimeZone")?.value;
    const zoned = fieldOfType(models, "Timestamptz");
    if (zoned && zone && !isUtc(zone)) warn(shiftedTime(zoned, zone, setInDatabase("timezone", "UTC")));
    return true;
  }

  async #checkSettings({ schema }: Opening): Promise<true> {
    const { zone, digits, bytes, dates } = await this.#session.one<
      Record<"zone" | "digits" | "bytes" | "dates", string>
    >(
      `SELECT current_setting('TimeZone') AS zone, current_setting('extra_float_digits') AS digits,
         current_setting('bytea_output') AS bytes, current_setting('DateStyle') AS dates`,
    );
    const needs = [
      ["timezone", "UTC", isUtc(zone) || !fieldOfType(schema.models.values(), "Timestamptz")],
      ["extra_float_digits", "3", Number(digits) > 0],
      ["bytea_output", "hex", bytes === "hex"],
      ["datestyle", "ISO", dates.startsWith("ISO")],
    ] as const;
    const [name, value] = needs.find(([, , isMet]) => !isMet) ?? [];
    if (name && value) throw needsTransaction(`setting ${name} to ${value}`, setInDatabase(name, value));
    return true;
  }

  async close(): Promise<void> {
    for (const setting of this.#restore) await this.#session.restore("SELECT set_config($1, $2, true)", ...setting);
  }

  table({ schema = this.#schema, table }: TableName): string {
    return `${doubleQuoted(schema)}.${doubleQuoted(table)}`;
  }

  describe(name: TableName) {
    return describeTable(this.#session, this.table(name));
  }

  foreignKeysTo(name: TableName) {
    return foreignKeysTo(this.#session, this.table(name));
  }

  foreignKeysFrom(name: TableName) {
    return foreignKeysFrom(this.#session, this.table(name));
  }

  whyHidden({ schema = this.#schema, table }: TableName) {
    return whyHidden(this.#session, schema, table);
  }

  equatesLoosely({ native }: Field): boolean {
    return native?.[0] === "Citext";
  }

  /** Not every type has an `=`, and a box's compares areas. */
  async oneSpelling(_: Model, field: Field): Promise<((expression: string) => string) | undefined> {
    return isUnsupported(field) ? (expression) => `${expression}::text` : undefined;
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined): Promise<undefined> {
    if (highest !== undefined) await advanceSequence(this.#session, this.table(model), field.column, highest);
  }

  advanceIds(model: Model, field: Field): Promise<void> {
    return advanceSequence(this.#session, this.table(model), field.column);
  }

  restartIds(models: readonly Model[]): Promise<void> {
    return restartSequences(this.#session, this.#tables(models));
  }

  partitionsOf(tables: readonly TableName[]): Promise<TableName[]> {
    return partitionsOf(this.#session, this.#tables(tables));
  }

  empty(tables: readonly TableName[]): Promise<void> {
    const names = tables.map((table) => this.table(table));
    return empty(this.#session, arrayLiteral(names), names);
  }

  #tables(tables: readonly TableName[]): string {
    return arrayLiteral(tables.map((table) => this.table(table)));
  }

  /** Only a table's owner may do this, so the bulk writer's inserts say OVERRIDING SYSTEM VALUE instead. */
  async takingValuesFor(model: Model, column: string, writes: () => Promise<void>): Promise<void> {
    const alter = `ALTER TABLE ${this.table(model)} ALTER ${doubleQuoted(column)} SET GENERATED`;
    await this.#session.execute(`${alter} BY DEFAULT`);
    await writes();
    await this.#session.execute(`${alter} ALWAYS`);
  }

  /** Only a table's owner may do this, so the bulk writer uses `together` instead. */
  async deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    const constraints = await this.#session.query<{
      owner: string;
      name: string;
      qualified: string;
      deferrable: boolean;
    }>(
      `SELECT conrelid::regclass::text AS owner, quote_ident(conname) AS name, condeferrable AS deferrable,
         connamespace::regnamespace::text || '.' || quote_ident(conname) AS qualified
       FROM pg_constraint WHERE contype = 'f' AND NOT condeferred
         AND conrelid = ANY($1::text[]::regclass[]) AND confrelid = ANY($1::text[]::regclass[])`,
      this.#tables(models),
    );
    const alter = async (how: string) => {
      for (const { owner, name } of constraints.filter(({ deferrable }) => !deferrable)) {
        await this.#session.execute(`ALTER TABLE ${owner} ALTER CONSTRAINT ${name} ${how}`);
      }
    };
    const set = (when: string) =>
      constraints.length > 0 &&
      this.#session.execute(`SET CONSTRAINTS ${constraints.map(({ qualified }) => qualified).join(", ")} ${when}`);
    await alter("DEFERRABLE");
    await set("DEFERRED");
    await writes();
    await set("IMMEDIATE");
    await alter("NOT DEFERRABLE");
  }

  /** Foreign keys are checked when a statement ends. */
  together(inserts: readonly string[]): string {
    const named = inserts.map((insert, i) => `seedbed_${i} AS (${insert} RETURNING 1)`);
    return `WITH ${named.join(", ")} ${inserts.map((_, i) => `SELECT 1 FROM seedbed_${i}`).join(" UNION ALL ")}`;
  }

  whyNotBulk(): undefined {}

  source(columns: readonly SourceColumn[], _: number, used = 0): RowSource {
    const params = columns.map(({ field, values }) => {
      const convert = field.type === "Bytes" ? (hex: Value) => `\\x${hex}` : toSql(field);
      const list = (value: Value) =>
        arrayLiteral(itemsOf(value).map((item) => (convert && item !== null ? convert(item) : item)));
      return arrayLiteral(converted(values, field.list ? list : convert));
    });
    // An array cannot hold arrays of different lengths, so a list goes as text. Money's own text follows the locale.
    const typeOf = ({ stored }: SourceColumn) => stored.type.replace(/^money/, "numeric");
    // So does an Unsupported type, whose arrays may have a delimiter of their own.
    const isText = ({ field }: SourceColumn) => field.list || isUnsupported(field);
    const arrays = columns.map((column, at) => `$${used + at + 1}::${isText(column) ? "text" : typeOf(column)}[]`);
    const values = columns.map((column, at) => {
      if (isUnsupported(column.field)) return `${rowsAlias}.c${at}::${column.stored.fullType}`;
      const casts = new Set([...(column.field.list ? [typeOf(column)] : []), column.stored.type]);
      return column.field.list || typeOf(column) !== column.stored.type
        ? [`${rowsAlias}.c${at}`, ...casts].join("::")
        : `${rowsAlias}.c${at}`;
    });
    const from = `unnest(${arrays.join(", ")}) AS ${rowsAlias}(${columns.map((_, at) => `c${at}`).join(", ")})`;
    return { from, values, params, bytes: params.reduce((total, { length }) => total + length * 3, 0) };
  }

  read(field: Field, column: string): string {
    const { type, list, native } = field;
    if (isUnsupported(field)) return `${column}::text`;
    const array = list ? "[]" : "";
    if (native?.[0] === "Money") return `${column}::numeric${array}::text${array}`;
    if (native?.[0] === "Timestamptz" && !list) return `${column}::timestamp`;
    return type === "BigInt" || type === "Decimal" || type === "Json" ? `${column}::text${array}` : column;
  }

  asText(_: Field, expression: string): string {
    return `(${expression})::text`;
  }

  async select(expressions: readonly string[], rest: string, params: readonly unknown[]): Promise<unknown[][]> {
    const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const sql = `SELECT ${expressions.map((_, i) => `json_agg(c${i})::text AS c${i}`).join(", ")} FROM (${inner}) found`;
    const row = await this.#session.one<Record<string, string | null>>(sql, ...params);
    return expressions.map((_, i) => JSON.parse(row[`c${i}`] ?? "[]"));
  }

  /** A table that has just been loaded has no statistics, and the planner would read all of it for each batch. */
  probe(table: string, alias: string, { from }: RowSource, conditions: string): string {
    return `FROM ${from}, LATERAL (SELECT * FROM ${table} WHERE ${conditions} OFFSET 0) ${alias}`;
  }

  delete(table: string, { from }: RowSource, on: string): string {
    return `DELETE FROM ${table} USING ${from} WHERE ${on}`;
  }
}

function isUtc(zone: string): boolean {
  return /^(Etc\/)?(UTC|UCT|GMT|Zulu|Universal)([+-]?0)?$/i.test(zone);
}

/** PgBouncer refuses a setting in the URL, and keeps the old one on the connections that it has. */
function setInDatabase(name: string, value: string): string {
  return `run ALTER DATABASE … SET ${name} TO '${value}'; behind PgBouncer, then restart that`;
}

/** `{"a",NULL}`. It is JSON but for the brackets, unless some text has a control character. */
function arrayLiteral(values: readonly Value[]): string {
  const json = JSON.stringify(values);
  if (!/\\[^"\\]/.test(json)) return `{${json.slice(1, -1)}}`;
  return `{${values.map((value) => (value === null ? "NULL" : `"${String(value).replace(/["\\]/g, "\\$&")}"`)).join(",")}}`;
}

import { type Field, isUnsupported, type Model } from "../../../schema/model.ts";
import { needsTransaction } from "../../connection/no-transaction.ts";
import type { Session } from "../../connection/session.ts";
import {
  type Counted,
  type Dialect,
  doubleQuoted,
  type IndexColumn,
  type Opening,
  type RowSource,
  returning,
  type SourceColumn,
  type StoredTable,
  type TableName,
  updateFrom,
} from "../dialect.ts";
import { fieldOfType, shiftedTime } from "../shifted-time.ts";
import { describeTables } from "./catalog.ts";
import { moveSequences } from "./counters.ts";
import { empty } from "./deleting.ts";
import { arrayLiteral, rowSource } from "./rows.ts";
import { storedForm } from "./types.ts";

interface Setting {
  readonly name: string;
  readonly value: string;
}

const version = "current_setting('server_version_num')::int / 10000 AS version";

export class Postgresql implements Dialect {
  readonly mostBytes = 32 * 2 ** 20;
  readonly quote = doubleQuoted;
  readonly emptiesAtOnce = true;
  /** In a plain table, nothing can tell that the earlier inserts' rows are not visible yet. */
  readonly inTurn = this.together;
  readonly update = updateFrom;
  readonly storedForm = storedForm;
  readonly returning = returning;
  /** A cascade that meets a row which the snapshot hides fails by itself, and the run is tried again. */
  readonly locks = { exclusive: "FOR UPDATE", latest: "" };
  readonly #session: Session;
  readonly #schema: string;
  #restore: readonly Setting[] = [];
  #version = 0;

  constructor(session: Session) {
    this.#session = session;
    this.#schema = session.client.defaultSchema ?? "public";
    session.recovery = session.inTransaction ? "savepoint" : "statement";
  }

  async open(opening: Opening): Promise<boolean> {
    const { readOnly, joined, models, lockTimeout, timeout, warn } = opening;
    if (!this.#session.inTransaction) return this.#checkSettings(opening);
    if (readOnly && !joined) await this.#session.execute("SET TRANSACTION READ ONLY");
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
    const lock = readOnly ? "$2::text IS NOT NULL" : "pg_try_advisory_xact_lock(hashtext('seedbed'), hashtext($2))";
    const before = await this.#session.query<Setting & { taken: boolean; version: number }>(
      `SELECT s->>0 AS name, current_setting(s->>0) AS value, set_config(s->>0, s->>1, true), (SELECT ${lock}) AS taken,
         ${version} FROM json_array_elements($1::json) s`,
      JSON.stringify(settings),
      this.#schema,
    );
    if (joined) this.#restore = before.map(({ name, value }) => ({ name, value }));
    if (!before[0]?.taken) return false;
    this.#version = Number(before[0].version);

    const zone = before.find(({ name }) => name === "TimeZone")?.value;
    const zoned = fieldOfType(models, "Timestamptz");
    if (zoned && zone && !isUtc(zone)) warn(shiftedTime(zoned, zone, setInDatabase("timezone", "UTC")));
    return true;
  }

  async #checkSettings({ schema }: Opening): Promise<true> {
    const { zone, digits, bytes, dates, ...server } = await this.#session.one<
      Record<"zone" | "digits" | "bytes" | "dates" | "version", string>
    >(
      `SELECT current_setting('TimeZone') AS zone, current_setting('extra_float_digits') AS digits,
         current_setting('bytea_output') AS bytes, current_setting('DateStyle') AS dates, ${version}`,
    );
    this.#version = Number(server.version);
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
    if (this.#restore.length === 0) return;
    const sql = "SELECT set_config(s->>'name', s->>'value', true) FROM json_array_elements($1::json) s";
    await this.#session.restore(sql, JSON.stringify(this.#restore));
  }

  table({ schema = this.#schema, table }: TableName): string {
    return `${doubleQuoted(schema)}.${doubleQuoted(table)}`;
  }

  describe(names: readonly TableName[], forDelete = false): Promise<StoredTable[]> {
    const whole = names.map(({ schema = this.#schema, table }) => ({ schema, table }));
    return describeTables(this.#session, this.#version, whole, forDelete);
  }

  async foreignKeysTo(name: TableName) {
    return (await this.describe([name]))[0]?.incoming ?? [];
  }

  async whyHidden(name: TableName) {
    return (await this.describe([name]))[0]?.hidden;
  }

  uniqueIndexes(name: TableName): Promise<IndexColumn[]> {
    return this.#session.query(
      `SELECT indexrelid::text AS index, attname::text AS column
       FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
       WHERE indrelid = $1::text::regclass AND indisunique AND indisvalid AND indimmediate AND indpred IS NULL AND indexprs IS NULL`,
      this.table(name),
    );
  }

  equatesLoosely({ native }: Field): boolean {
    return native?.[0] === "Citext";
  }

  /** Not every type has an `=`, and a box's compares areas. */
  async oneSpelling(_: Model, field: Field): Promise<((expression: string) => string) | undefined> {
    return isUnsupported(field) ? (expression) => `${expression}::text` : undefined;
  }

  async reserveIds(model: Model, { column }: Field, id: bigint | undefined): Promise<undefined> {
    if (id !== undefined) await moveSequences(this.#session, [], [{ table: this.table(model), column, id }]);
  }

  moveIds(restarted: readonly TableName[], advanced: readonly Counted[]): Promise<void> {
    const tables = restarted.map((each) => this.table(each));
    const advances = advanced.map(({ model, field }) => ({ table: this.table(model), column: field.column }));
    return moveSequences(this.#session, [...new Set(tables)], advances);
  }

  empty(tables: ReadonlyMap<TableName, StoredTable>): Promise<void> {
    return empty(this.#session, new Map([...tables].map(([name, table]) => [this.table(name), table])));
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
      arrayLiteral(models.map((model) => this.table(model))),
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
    return rowSource(columns, used);
  }

  read(field: Field, column: string): string {
    const { type, list, native } = field;
    if (isUnsupported(field)) return `${column}::text`;
    const array = list ? "[]" : "";
    // The output of xml leaves its declaration out.
    if (native?.[0] === "Xml") return `${column}::text${array}`;
    if (native?.[0] === "Money") return `${column}::numeric${array}::text${array}`;
    if (native?.[0] === "Timestamptz" && !list) return `${column}::timestamp`;
    return type === "BigInt" || type === "Decimal" || type === "Json" ? `${column}::text${array}` : column;
  }

  asText(_: Field, expression: string): string {
    return `(${expression})::text`;
  }

  size({ type, list }: Field, column: string): string {
    return `octet_length(${column}${type === "Bytes" && !list ? "" : "::text"})`;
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

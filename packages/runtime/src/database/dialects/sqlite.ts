import { Failure } from "../../diagnostics/diagnostic.ts";
import { type Field, isUnsupported, type Model } from "../../schema/model.ts";
import {
  type Dialect,
  doubleQuoted,
  gatherForeignKeys,
  type Opening,
  type RowSource,
  returning,
  type SourceColumn,
  type StoredTable,
  type TableName,
  updateFrom,
} from "../dialect.ts";
import { DatabaseFailure } from "../errors.ts";
import type { Session } from "../session.ts";
import { rowSource } from "./sqlite-rows.ts";

export class Sqlite implements Dialect {
  readonly mostBytes: number;
  readonly quote = doubleQuoted;
  readonly update = updateFrom;
  readonly returning = returning;
  readonly #session: Session;
  /** D1 allows only one of this function's two names, and libSQL has only the other. */
  readonly #power: string;
  readonly #restore: string[] = [];
  readonly #oddDates = new Map<Field, boolean>();
  #datesAsText = true;
  #modern = false;
  #each = "json_each";

  constructor(session: Session) {
    this.#session = session;
    this.mostBytes = session.client.isD1 ? 1_900_000 : 32 * 2 ** 20;
    this.#power = session.client.isD1 ? "pow" : "power";
    session.recovery = session.inTransaction ? "savepoint" : "statement";
  }

  async open(opening: Opening): Promise<boolean> {
    if (this.#session.inTransaction && !(await this.#lock(opening))) return false;
    const [facts] = await this.#session.query("SELECT typeof(?) AS dates", new Date(0));
    this.#datesAsText = facts?.dates === "text";
    const has = (sql: string) => this.#session.query(sql).then(Boolean, () => false);
    this.#modern = await has(`SELECT '[1]' ->> 0, unhex('00') IS NULL, ${this.#power}(2, 2)`);
    // From 3.51 on, a row need not be printed and parsed again for its cells to be picked out.
    // D1 lacks it, and its adapter would print the failure of the question.
    if (!this.#session.client.isD1 && (await has("SELECT key FROM jsonb_each('[]')"))) this.#each = "jsonb_each";
    return true;
  }

  async #lock({ readOnly, models, lockTimeout }: Opening): Promise<boolean> {
    // The driver's own waiting blocks the whole process, so the lock is asked for once, and asked for again later.
    const patience = await this.#pragma("busy_timeout", readOnly ? 5000 : 0);
    // A commit must still wait for readers, also with a driver that waits for nothing.
    if (patience !== undefined) this.#restore.push(`PRAGMA busy_timeout = ${patience || 5000}`);
    if (!readOnly && models[0]) {
      try {
        await this.#session.execute(`DELETE FROM ${this.table(models[0])} WHERE 0`);
      } catch (error) {
        if (error instanceof DatabaseFailure && error.kind === "busy") return false;
        throw error;
      }
      await this.#pragma("busy_timeout", lockTimeout ?? 5000);
    }
    const cache = await this.#pragma("cache_size", -96 * 1024);
    if (cache !== undefined) this.#restore.push(`PRAGMA cache_size = ${cache}`);
    return true;
  }

  /** Sets a pragma and gives its old value; nothing on a hosted database that does not allow it. */
  async #pragma(name: string, value: number): Promise<number | undefined> {
    try {
      const [row = {}] = await this.#session.query(`PRAGMA ${name}`);
      await this.#session.query(`PRAGMA ${name} = ${value}`);
      return Number(Object.values(row)[0]);
    } catch (error) {
      if (error instanceof DatabaseFailure && error.kind === "refusal") return undefined;
      throw error;
    }
  }

  async close(): Promise<void> {
    for (const sql of this.#restore) await this.#session.restore(sql);
  }

  table({ table }: TableName): string {
    return doubleQuoted(table);
  }

  async describe({ table }: TableName): Promise<StoredTable> {
    type Described = Record<"name" | "type", string> & Record<"hidden" | "triggers", number | bigint>;
    const ofTable = "FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND type";
    const rows = await this.#session.query<Described & { definition: string }>(
      `SELECT name, type, hidden, (SELECT count(*) ${ofTable} = 'trigger') AS triggers,
         (SELECT sql ${ofTable} = 'table') AS definition FROM pragma_table_xinfo(?)`,
      table,
      table,
      table,
    );
    return {
      columns: rows.map(({ name, type, hidden }) => ({ name, type, computed: hidden > 1 })),
      triggers: rows.some(({ triggers }) => triggers > 0),
      replaces: rows.some(({ definition }) => /\bON\s+CONFLICT\s+REPLACE\b/i.test(definition)),
    };
  }

  foreignKeysTo({ table }: TableName) {
    return this.#foreignKeys('k."table"', table);
  }

  foreignKeysFrom({ table }: TableName) {
    return this.#foreignKeys("t.name", table);
  }

  /** Cloudflare D1 has tables of its own, about which it answers no question. */
  async #foreignKeys(side: string, table: string) {
    return gatherForeignKeys(
      await this.#session.query(
        `SELECT t.name || ' ' || k.id AS id, t.name AS "table", k."from" AS own, k."table" AS toTable,
           k.on_delete AS onDelete, k.on_update AS onUpdate,
           coalesce(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1)) AS reference
         FROM sqlite_master t, pragma_foreign_key_list(t.name) k
         WHERE t.type = 'table' AND t.name NOT GLOB '_cf_*' AND ${side} = ? COLLATE NOCASE`,
        table,
      ),
    );
  }

  equatesLoosely(): boolean {
    return false;
  }

  /** Prisma 6 stored a DateTime as milliseconds, Prisma 7 stores ISO text, and plain SQL has spellings of its own. */
  async oneSpelling(model: Model, field: Field): Promise<((expression: string) => string) | undefined> {
    if (field.type !== "DateTime") return undefined;
    if (!this.#oddDates.has(field)) {
      const column = doubleQuoted(field.column);
      const isOdd = this.#datesAsText
        ? `NOT ${column} GLOB '????-??-??T??:??:??.???+00:00'`
        : `typeof(${column}) = 'text'`;
      const odd = await this.#session.query(`SELECT 1 FROM ${this.table(model)} WHERE ${isOdd} LIMIT 1`);
      this.#oddDates.set(field, odd.length > 0);
    }
    return this.#oddDates.get(field) ? milliseconds : undefined;
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined): Promise<bigint | undefined> {
    if (highest === undefined) return undefined;
    const counts = await this.#hasCounters();
    const counter = counts ? "(SELECT seq FROM sqlite_sequence WHERE name = ?)" : "0";
    const row = await this.#session.one<{ last: string }>(
      `SELECT CAST(max(coalesce(max(${doubleQuoted(field.column)}), 0), coalesce(${counter}, 0)) AS TEXT) AS last FROM ${this.table(model)}`,
      ...(counts ? [model.table] : []),
    );
    const last = BigInt(row.last);
    return (last > highest ? last : highest) + 1n;
  }

  async restartIds(models: readonly Model[]): Promise<void> {
    if (!(await this.#hasCounters())) return;
    const sql = "DELETE FROM sqlite_sequence WHERE name COLLATE NOCASE IN (SELECT value FROM json_each(?))";
    await this.#session.execute(sql, JSON.stringify(models.map(({ table }) => table)));
  }

  async #hasCounters(): Promise<boolean> {
    return (await this.#session.query("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")).length > 0;
  }

  /** The keys are verified here, not by the commit: after a commit that fails, the adapters leave the lock held. */
  async deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void> {
    const orphansIn = async ({ table }: Model) =>
      Number((await this.#session.one("SELECT count(*) AS count FROM pragma_foreign_key_check(?)", table)).count);
    const before = new Map<Model, number>();
    for (const model of models) before.set(model, await orphansIn(model));
    const deferred = await this.#pragma("defer_foreign_keys", 1);
    try {
      await writes();
      for (const [model, orphans] of before) {
        if ((await orphansIn(model)) <= orphans) continue;
        const message = `a new row of ${model.table} refers to a row that does not exist`;
        throw new Failure({ code: "database-error", message, help: "add the row that it refers to" });
      }
    } finally {
      await this.#session.restore(`PRAGMA defer_foreign_keys = ${deferred ?? 0}`);
    }
  }

  whyNotBulk(): string | undefined {
    return this.#modern ? undefined : "this SQLite lacks functions of version 3.41";
  }

  source(columns: readonly SourceColumn[], size: number): RowSource {
    return rowSource(columns, size, { each: this.#each, power: this.#power, datesAsText: this.#datesAsText });
  }

  read(field: Field, column: string): string {
    const { type } = field;
    if (isUnsupported(field))
      return `iif(typeof(${column}) IN ('blob', 'real'), quote(${column}), CAST(${column} AS TEXT))`;
    if (type === "Bytes") return `iif(${column} IS NULL, NULL, '0x' || hex(${column}))`;
    if (type === "BigInt") return `CAST(${column} AS TEXT)`;
    // Left to itself, SQLite prints 15 digits of a float.
    const inFull = `printf('%!.20e', ${column})`;
    // That is enough for one that is a whole number of millionths, as most are.
    const isShort = `abs(${column}) < 1e9 AND CAST(${column} * 1e6 + iif(${column} < 0, -0.5, 0.5) AS INTEGER) / 1e6 = ${column}`;
    const float = `iif(typeof(${column}) = 'real', iif(${isShort}, ${column}, ${inFull}), CAST(${column} AS TEXT))`;
    return type === "Float" || type === "Decimal" || type === "Json" ? float : column;
  }

  asText({ type }: Field, expression: string): string {
    return type === "Bytes" ? `nullif('0x' || hex(${expression}), '0x')` : `CAST((${expression}) AS TEXT)`;
  }

  async select(expressions: readonly string[], rest: string, params: readonly unknown[]): Promise<unknown[][]> {
    const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const sql = `SELECT ${expressions.map((_, i) => `json_group_array(c${i}) AS c${i}`).join(", ")} FROM (${inner})`;
    const row = await this.#session.one(sql, ...params);
    return expressions.map((expression, i) => {
      const values: unknown[] = JSON.parse(String(row[`c${i}`]));
      return expression.includes("printf(") ? values.map(shortest) : values;
    });
  }

  delete(table: string, _source: RowSource, _on: string, among: string): string {
    return `DELETE FROM ${table} WHERE ${among}`;
  }
}

/** A moment in any spelling, as milliseconds since 1970. SQLite would round further digits, which reading cuts. */
function milliseconds(moment: string): string {
  const cut = `substr(${moment}, 1, 23) || ltrim(substr(${moment}, 24), '0123456789')`;
  const text = `iif(substr(${moment}, 20, 5) GLOB '.[0-9][0-9][0-9][0-9]', ${cut}, ${moment})`;
  const ofText = `round((julianday(${text}) - 2440587.5) * 86400000)`;
  return `CAST(iif(typeof(${moment}) = 'text', ${ofText}, ${moment}) AS INTEGER)`;
}

/** A float that `read` printed in full, as the number that it is. */
function shortest(value: unknown): unknown {
  return typeof value === "string" && /^-?\d\.\d+e[+-]\d+$/.test(value) ? Number(value) : value;
}

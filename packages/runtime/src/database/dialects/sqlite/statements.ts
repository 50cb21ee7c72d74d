import { Failure } from "../../../diagnostics/diagnostic.ts";
import { type Field, isUnsupported, type Model } from "../../../schema/model.ts";
import { DatabaseFailure } from "../../connection/errors.ts";
import type { Session } from "../../connection/session.ts";
import {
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
import { describeTables, folded } from "./catalog.ts";
import { rowSource, type Traits } from "./rows.ts";

/** Each is asked once, since a library's version and an adapter's options stay what they are. */
const traitsOf = new WeakMap<object, Traits>();

/** From here on, an index may outgrow the driver's own cache. */
const rowsWorthACache = 20_000;

export class Sqlite implements Dialect {
  readonly mostBytes: number;
  readonly quote = doubleQuoted;
  readonly update = updateFrom;
  readonly returning = returning;
  readonly #session: Session;
  readonly #restore = new Set<string>();
  /** Whether there is a `sqlite_sequence`. */
  #hasCounters = false;
  readonly #oddDates = new Map<Field, boolean>();
  #traits: Traits = { isModern: false, each: "json_each", power: "power", datesAsText: true };

  constructor(session: Session) {
    this.#session = session;
    this.mostBytes = session.client.isD1 ? 1_900_000 : 32 * 2 ** 20;
    // Only a hosted database works while this process does.
    session.overlapsFrom = 100;
    session.recovery = session.inTransaction ? "savepoint" : "statement";
  }

  async open(opening: Opening): Promise<boolean> {
    if (this.#session.inTransaction && !(await this.#lock(opening))) return false;
    const { adapter = {} } = this.#session.client;
    this.#traits = traitsOf.get(adapter) ?? (await this.#askTraits());
    // A question may have failed for another reason.
    if (this.#traits.isModern) traitsOf.set(adapter, this.#traits);
    return true;
  }

  async #askTraits(): Promise<Traits> {
    const { isD1 } = this.#session.client;
    const [facts] = await this.#session.query("SELECT typeof(?) AS dates", new Date(0));
    const has = (sql: string) => this.#session.query(sql).then(Boolean, () => false);
    // D1 allows only one of this function's two names, and libSQL has only the other.
    const power = isD1 ? "pow" : "power";
    const isModern = await has(`SELECT '[1]' ->> 0, unhex('00') IS NULL, ${power}(2, 2)`);
    // From 3.51 on, a row need not be printed and parsed again for its cells to be picked out.
    // D1 lacks it, and its adapter would print the failure of the question.
    const each = !isD1 && (await has("SELECT key FROM jsonb_each('[]')")) ? "jsonb_each" : "json_each";
    return { isModern, each, power, datesAsText: facts?.dates === "text" };
  }

  async #lock({ readOnly, models, rows = rowsWorthACache, lockTimeout }: Opening): Promise<boolean> {
    // The driver's own waiting blocks the whole process, so the lock is asked for once, and asked for again later.
    const patience = await this.#pragma("busy_timeout", readOnly ? 5000 : 0);
    // A commit must still wait for readers, also with a driver that waits for nothing.
    const usual = `PRAGMA busy_timeout = ${patience || 5000}`;
    if (patience !== undefined) this.#restore.add(usual);
    if (!readOnly && models[0]) {
      try {
        await this.#session.execute(`DELETE FROM ${this.table(models[0])} WHERE 0`);
      } catch (error) {
        if (error instanceof DatabaseFailure && error.kind === "busy") return false;
        throw error;
      }
      const meanwhile = `PRAGMA busy_timeout = ${lockTimeout ?? 5000}`;
      if (patience !== undefined) await this.#session.query(meanwhile);
      this.#restore.delete(meanwhile);
    }
    const cache = rows >= rowsWorthACache ? await this.#pragma("cache_size", -32 * 1024) : undefined;
    if (cache !== undefined) this.#restore.add(`PRAGMA cache_size = ${cache}`);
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

  async describe(names: readonly TableName[]): Promise<StoredTable[]> {
    const { tables, hasCounters } = await describeTables(this.#session, names);
    this.#hasCounters = hasCounters;
    return tables;
  }

  async foreignKeysTo(name: TableName) {
    return (await this.describe([name]))[0]?.incoming ?? [];
  }

  uniqueIndexes({ table }: TableName): Promise<IndexColumn[]> {
    return this.#session.query(
      `SELECT i.name AS "index", c.name AS "column" FROM pragma_index_list(?) i, pragma_index_info(i.name) c
         WHERE i."unique" AND NOT i.partial
       UNION ALL SELECT '', name FROM pragma_table_info(?) WHERE pk`,
      table,
      table,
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
      const isOdd = this.#traits.datesAsText
        ? `NOT ${column} GLOB '????-??-??T??:??:??.???+00:00'`
        : `typeof(${column}) = 'text'`;
      const odd = await this.#session.query(`SELECT 1 FROM ${this.table(model)} WHERE ${isOdd} LIMIT 1`);
      this.#oddDates.set(field, odd.length > 0);
    }
    return this.#oddDates.get(field) ? milliseconds : undefined;
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined) {
    if (highest === undefined) return undefined;
    const counts = this.#hasCounters;
    const counter = counts ? "(SELECT seq FROM sqlite_sequence WHERE name = ?)" : "0";
    const row = await this.#session.one<{ last: string }>(
      `SELECT CAST(max(coalesce(max(${doubleQuoted(field.column)}), 0), coalesce(${counter}, 0)) AS TEXT) AS last FROM ${this.table(model)}`,
      ...(counts ? [model.table] : []),
    );
    const last = BigInt(row.last);
    return { next: (last > highest ? last : highest) + 1n, step: 1n };
  }

  async restartIds(models: readonly Model[]): Promise<void> {
    if (!this.#hasCounters) return;
    const sql = "DELETE FROM sqlite_sequence WHERE name COLLATE NOCASE IN (SELECT value FROM json_each(?))";
    await this.#session.execute(sql, JSON.stringify(models.map(({ table }) => table)));
  }

  empty(tables: ReadonlyMap<TableName, StoredTable>): Promise<void> {
    const deletes = async () => {
      for (const name of tables.keys()) await this.#session.execute(`DELETE FROM ${this.table(name)}`);
    };
    const order = [...tables.keys()].map(folded);
    const isInOrder = [...tables.values()].every(
      ({ isPlain, keys }, at) =>
        isPlain &&
        keys.every(({ to, onDelete }) => !order.slice(0, onDelete === "refuse" ? at + 1 : at).includes(folded(to))),
    );
    return isInOrder ? deletes() : this.deferringForeignKeys([], deletes);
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
    return this.#traits.isModern ? undefined : "this SQLite lacks functions of version 3.41";
  }

  source(columns: readonly SourceColumn[], size: number): RowSource {
    return rowSource(columns, size, this.#traits);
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

  size(_: Field, column: string): string {
    return `length(CAST(${column} AS BLOB))`;
  }

  async select(expressions: readonly string[], rest: string, params: readonly unknown[]): Promise<unknown[][]> {
    const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const sql = `SELECT ${expressions.map((_, i) => `json_group_array(c${i}) AS c${i}`).join(", ")} FROM (${inner})`;
    const row = await this.#session.one(sql, ...params);
    return expressions.map((expression, i) => {
      const values: unknown[] = JSON.parse(String(row[`c${i}`]));
      return expression.includes("printf(") && values.some((value) => typeof value === "string")
        ? values.map(shortest)
        : values;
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

import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../../reconcile/store.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import {
  type Dialect,
  doubleQuoted,
  gatherForeignKeys,
  type Opening,
  type RowSource,
  rowsAlias,
  type SourceColumn,
  type TableName,
  updateFrom,
} from "../dialect.ts";
import { DatabaseFailure } from "../errors.ts";
import type { Session } from "../session.ts";
import { columnOf, jsonRows, toSql } from "../stored.ts";

/** A field's values as one or two JSON columns, and the SQL that makes the value of them. */
interface Encoded {
  readonly columns: readonly (readonly Value[])[];
  value(first: string, second: string): string;
}

export class Sqlite implements Dialect {
  readonly mostBytes = 32 * 2 ** 20;
  readonly quote = doubleQuoted;
  readonly update = updateFrom;
  readonly #session: Session;
  readonly #restore: string[] = [];
  #datesAsText = true;
  #modern = false;
  #each = "json_each";

  constructor(session: Session) {
    this.#session = session;
    session.recovery = "savepoint";
  }

  async open({ readOnly, models, lockTimeout }: Opening): Promise<boolean> {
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

    const [facts] = await this.#session.query("SELECT typeof(?) AS dates", new Date(0));
    this.#datesAsText = facts?.dates === "text";
    const has = (sql: string) => this.#session.query(sql).then(Boolean, () => false);
    this.#modern = await has("SELECT '[1]' ->> 0, unhex('00') IS NULL, power(2, 2)");
    // From 3.51 on, a row need not be printed and parsed again for its cells to be picked out.
    if (await has("SELECT key FROM jsonb_each('[]')")) this.#each = "jsonb_each";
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

  async columns({ table }: TableName) {
    const rows = await this.#session.query<{ name: string; type: string; hidden: number | bigint }>(
      "SELECT name, type, hidden FROM pragma_table_xinfo(?)",
      table,
    );
    return new Map(rows.map((row) => [row.name, { ...row, computed: row.hidden > 1 }]));
  }

  async foreignKeysTo({ table }: TableName) {
    return gatherForeignKeys(
      await this.#session.query(
        `SELECT t.name || ' ' || k.id AS id, t.name AS "table", k."from" AS "column", k."table" AS toTable,
           coalesce(k."to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1)) AS reference
         FROM sqlite_master t, pragma_foreign_key_list(t.name) k WHERE t.type = 'table' AND k."table" = ? COLLATE NOCASE`,
        table,
      ),
    );
  }

  equatesLoosely(): boolean {
    return false;
  }

  async reserveIds(model: Model, field: Field, highest: bigint | undefined): Promise<bigint | undefined> {
    if (highest === undefined) return undefined;
    const counts = (await this.#session.query("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'")).length > 0;
    const counter = counts ? "(SELECT seq FROM sqlite_sequence WHERE name = ?)" : "0";
    const [row] = await this.#session.query<{ last: string }>(
      `SELECT CAST(max(coalesce(max(${doubleQuoted(field.column)}), 0), coalesce(${counter}, 0)) AS TEXT) AS last FROM ${this.table(model)}`,
      ...(counts ? [model.table] : []),
    );
    const last = BigInt(row!.last);
    return (last > highest ? last : highest) + 1n;
  }

  /** The keys are verified here, not by the commit: after a commit that fails, the adapters leave the lock held. */
  async deferringForeignKeys(models: readonly Model[], inserts: () => Promise<void>): Promise<void> {
    const orphans = async () => {
      const counts = [];
      for (const { table } of models) {
        const [row] = await this.#session.query("SELECT count(*) AS count FROM pragma_foreign_key_check(?)", table);
        counts.push(Number(row!.count));
      }
      return counts;
    };
    const before = await orphans();
    const deferred = await this.#pragma("defer_foreign_keys", 1);
    try {
      await inserts();
      const after = await orphans();
      const broken = models.find((_, i) => after[i]! > before[i]!);
      if (!broken) return;
      const message = `a new row of ${broken.table} refers to a row that does not exist`;
      throw new Failure({ code: "database-error", message, help: "add the row that it refers to" });
    } finally {
      await this.#session.restore(`PRAGMA defer_foreign_keys = ${deferred ?? 0}`);
    }
  }

  whyNotBulk(): string | undefined {
    return this.#modern ? undefined : "this SQLite lacks functions of version 3.41";
  }

  source(columns: readonly SourceColumn[], rows: readonly Row[]): RowSource {
    const encoded = columns.map(({ field }, at) => this.#encode(field, rows, at));
    const all = encoded.flatMap((each) => each.columns);
    const cell = (at: number) => (all.length === 1 ? `${rowsAlias}.value` : `(${rowsAlias}.value ->> ${at})`);
    let next = 0;
    const values = encoded.map((each) => {
      next += each.columns.length;
      return each.value(cell(next - each.columns.length), cell(next - 1));
    });
    const json = jsonRows(all, rows.length);
    return { from: `${this.#each}(?) AS ${rowsAlias}`, values, params: [json], bytes: json.length * 3 };
  }

  #encode(field: Field, rows: readonly Row[], at: number): Encoded {
    const as = (value: Encoded["value"], convert = toSql(field)) => ({ columns: [columnOf(rows, at, convert)], value });
    switch (field.type) {
      case "Float":
      case "Decimal":
        return exactFloats(columnOf(rows, at, Number) as (number | null)[]);
      case "BigInt":
        return as((cell) => `CAST(${cell} AS INTEGER)`);
      case "Bytes":
        return as((cell) => `unhex(${cell})`);
      case "DateTime":
        return this.#datesAsText
          ? as((cell) => `substr(${cell}, 1, 23) || '+00:00'`)
          : as(String, (text) => Date.parse(String(text)));
      default: {
        // JSON text ends at a NUL in some versions.
        const hasNul = field.type === "String" && rows.some((row) => String(row[at]).includes("\0"));
        return hasNul
          ? as(
              (cell) => `CAST(unhex(${cell}) AS TEXT)`,
              (text) => Buffer.from(String(text)).toString("hex"),
            )
          : as(String);
      }
    }
  }

  read({ type }: Field, column: string): string {
    if (type === "Bytes") return `iif(${column} IS NULL, NULL, '0x' || hex(${column}))`;
    if (type === "BigInt") return `CAST(${column} AS TEXT)`;
    // Left to itself, SQLite prints 15 digits of a float.
    const float = `iif(typeof(${column}) = 'real', printf('%!.20e', ${column}), CAST(${column} AS TEXT))`;
    return type === "Float" || type === "Decimal" || type === "Json" ? float : column;
  }

  asText({ type }: Field, expression: string): string {
    return type === "Bytes" ? `nullif('0x' || hex(${expression}), '0x')` : `CAST((${expression}) AS TEXT)`;
  }

  async select(expressions: readonly string[], rest: string, params: readonly unknown[]): Promise<unknown[][]> {
    const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const sql = `SELECT ${expressions.map((_, i) => `json_group_array(c${i}) AS c${i}`).join(", ")} FROM (${inner})`;
    const [row] = await this.#session.query<Record<string, string>>(sql, ...params);
    return expressions.map((expression, i) => {
      const values: unknown[] = JSON.parse(row![`c${i}`]!);
      return expression.includes("printf(") ? values.map(shortest) : values;
    });
  }

  delete(table: string, { from, values }: RowSource, _: string, columns: readonly string[]): string {
    return `DELETE FROM ${table} WHERE (${columns.join(", ")}) IN (SELECT ${values.join(", ")} FROM ${from})`;
  }
}

/** A float that `read` printed in full, as the number that it is. */
function shortest(value: unknown): unknown {
  return typeof value === "string" && /^-?\d\.\d+e[+-]\d+$/.test(value) ? Number(value) : value;
}

/**
 * SQLite does not always read a float's digits as the nearest float. One division or multiplication of two exact
 * numbers does give it: so floats go as whole numbers over a power of ten, or else as mantissa and exponent.
 */
function exactFloats(numbers: readonly (number | null)[]): Encoded {
  for (const scale of [1e2, 1e6, 1e10]) {
    const fits = (number: number | null) =>
      number === null || (Math.abs(number * scale) < 2 ** 53 && Math.round(number * scale) / scale === number);
    if (numbers.every(fits)) {
      return {
        columns: [numbers.map((number) => number && Math.round(number * scale))],
        value: (cell) => `${cell} / ${scale}.0`,
      };
    }
  }
  const exponents = numbers.map((number) => number && Math.max(-1074, binaryExponent(number) - 52));
  const mantissas = numbers.map((number, i) => number && number / 2 ** exponents[i]!);
  return { columns: [mantissas, exponents], value: (mantissa, exponent) => `${mantissa} * power(2, ${exponent})` };
}

const bits = new DataView(new ArrayBuffer(8));

function binaryExponent(number: number): number {
  bits.setFloat64(0, number);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - 1023;
}

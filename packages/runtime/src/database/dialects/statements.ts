// The part of a dialect that writes SQL for batches of rows, and the standard SQL that several dialects share.
import type { Batch, FieldValues } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { StoredColumn, StoredTable, TableName } from "../catalog/tables.ts";
import type { Session } from "../connection/session.ts";
import { fromSql } from "../values/sql-values.ts";

export interface Names {
  quote(name: string): string;
  table(name: TableName): string;
  /** A text that two names share exactly if they mean the same table. */
  key(name: TableName): string;
}

export interface Statements {
  /** Why this server cannot run these statements, so that rows have to go through the model API. */
  readonly whyUnavailable: string | undefined;
  /** The most bytes of parameters in one statement. */
  readonly mostBytes: number;
  /** Makes rows a table in SQL. `used` parameters come before these in the statement. */
  source(columns: readonly SourceColumn[], size: number, used?: number): RowSource;
  /** A Prisma filter as a condition on the model's table. Only a database with a client that has only SQL needs it. */
  condition?(model: Model, where: object): string;

  /** An expression that gives the column's exact value, as a number or as text in its standard spelling. */
  read(field: Field, column: string, stored?: StoredColumn): string;
  asText(field: Field, expression: string): string;
  /** An expression for about how many bytes the column's value has. */
  size(field: Field, column: string): string;
  /** The query, from its FROM on, that finds the rows with some keys. Its parameters are those of `sources`. */
  lookup(query: KeyLookup): { rest: string; sources: readonly RowSource[] };
  /**
   * Runs a query, and gives its values column by column. `rest` is the query from its FROM on. With `isBatch`, about
   * a batch of rows is expected, and nothing follows the conditions.
   */
  select(
    expressions: readonly string[],
    rest: string,
    params: readonly unknown[],
    isBatch?: boolean,
  ): Promise<unknown[][]>;

  insert(into: InsertTarget, rows: RowSource): string;
  /** Runs an insert of one row, and gives its identity. Undefined if the database has no way to tell that identity. */
  insertOne(batch: Batch, sql: string, params: readonly unknown[]): (() => Promise<Row | undefined>) | undefined;
  /** Each assignment starts with a column's bare name. */
  update(table: string, rows: KeyedSource, assignments: readonly string[]): string;
  delete(table: string, rows: KeyedSource): string;
  /** Combines inserts, or deletes, into one statement, at whose end their foreign keys are checked. */
  readonly insertTogether?: (inserts: readonly string[]) => string;
  /** Combines inserts into plain tables into one round trip, which counts all their rows. */
  readonly insertInTurn?: ((inserts: readonly string[]) => string) | undefined;
}

/** What a statement calls its `RowSource`. The name stands beside a user's table, and must differ from it. */
export const rowsAlias = "seedbed_rows";

/** Rows as a table in SQL, with every value in a parameter. */
export interface RowSource {
  readonly from: string;
  /** For each field, its value in a row of that table. */
  readonly values: readonly string[];
  readonly params: readonly unknown[];
  /** The size of the parameters, or a little more. */
  readonly bytes: number;
}

/** A source whose first columns are compared with a table's. */
export interface KeyedSource extends RowSource {
  readonly pairs: readonly { readonly column: string; readonly value: string }[];
}

export interface SourceColumn extends FieldValues {
  readonly stored: StoredColumn;
  /** The values will be compared with the column, rather than written to it. */
  readonly compared: boolean;
}

export interface KeyLookup {
  readonly table: string;
  /** The table's bare name, by which the query's columns refer to it. */
  readonly alias: string;
  readonly keys: KeyedSource;
  readonly isUnique: boolean;
  /** For each field of the keys, its distinct values. The field with the most comes first. */
  keyColumns(): KeyedSource[];
  readonly conditions: readonly string[];
  readonly join: string;
  /** GROUP BY, and locking. */
  readonly tail: string;
}

export interface InsertTarget {
  readonly name: string;
  readonly table: StoredTable;
  /** The columns that the rows have values for. */
  readonly columns: readonly StoredColumn[];
}

/** A column that numbers so many rows from 0. `like` is any field of the same database. */
export function rowNumbers(like: Field, size: number): SourceColumn {
  return {
    field: { ...like, type: "Int", list: false, members: undefined, unsupported: undefined },
    values: Array.from({ length: size }, (_, i) => i),
    stored: { name: "", type: "integer" },
    compared: false,
  };
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The condition that joins a table to the source. */
export function on({ pairs }: KeyedSource): string {
  return pairs.map(({ column, value }) => `${column} = ${value}`).join(" AND ");
}

/** A condition that picks the same rows, with the source in a subquery. */
export function among({ pairs, from }: KeyedSource): string {
  const [columns, values] = [pairs.map(({ column }) => column), pairs.map(({ value }) => value)];
  return `(${columns.join(", ")}) IN (SELECT ${values.join(", ")} FROM ${from})`;
}

export const lookupWithIn: Statements["lookup"] = ({ table, keys, conditions, join, tail }) => ({
  rest: `FROM ${table} ${join} WHERE ${[among(keys), ...conditions].join(" AND ")} ${tail}`,
  sources: [keys],
});

export function insertSelect({ name, columns }: InsertTarget, { values, from }: RowSource, modifier = ""): string {
  const names = columns.map((column) => doubleQuoted(column.name)).join(", ");
  return `INSERT INTO ${name} (${names})${modifier} SELECT ${values.join(", ")} FROM ${from}`;
}

export const updateFrom: Statements["update"] = (table, rows, assignments) =>
  `UPDATE ${table} SET ${assignments.join(", ")} FROM ${rows.from} WHERE ${on(rows)}`;

export function insertReturning(session: Session, asText: Statements["asText"]): Statements["insertOne"] {
  return ({ model: { identity } }, insert, params) =>
    async () => {
      const texts = identity.map((field, i) => `${asText(field, doubleQuoted(field.column))} AS c${i}`);
      const sql = `${insert} RETURNING ${texts.join(", ")}`;
      const [row] = await session.connection.driver.query<Record<string, unknown>>(sql, params);
      return row && identity.map((field, i) => fromSql(field)(row[`c${i}`]));
    };
}

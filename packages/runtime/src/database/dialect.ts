import type { TransactionOptions } from "../config/options.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Row } from "../reconcile/store.ts";
import type { Field, Model } from "../schema/model.ts";
import type { DatabaseFailure } from "./errors.ts";

export type TableName = Pick<Model, "table" | "schema">;

/** A column as the database's catalog has it. */
export interface StoredColumn {
  readonly type: string;
  readonly charset?: string | null;
  readonly collation?: string | null;
  /** The database works its value out from the row, and takes none. */
  readonly computed?: boolean;
}

/** What a statement calls its `RowSource`. It stands beside a user's table, and must not have that table's name. */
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

export interface SourceColumn {
  readonly field: Field;
  readonly stored: StoredColumn;
  /** The values will be compared with the column, rather than written to it. */
  readonly compared: boolean;
}

export interface ForeignKey {
  readonly from: TableName;
  readonly columns: readonly string[];
  readonly to: TableName;
  readonly references: readonly string[];
}

export interface Opening extends TransactionOptions {
  readonly models: readonly Model[];
  readonly readOnly: boolean;
  /** The transaction is the caller's, and goes on after the run. */
  readonly joined: boolean;
  warn(problem: Problem): void;
}

/** What differs between databases. One is made for each transaction, and may remember things about it. */
export interface Dialect {
  /** Takes the lock that runs queue on, and sets the session up. False if another run has the lock. */
  open(opening: Opening): Promise<boolean>;
  /** Ends a run that has succeeded, just before Prisma commits it. */
  finish?(): Promise<void>;
  /** Undoes what `open` did to the connection, whatever has happened. */
  close(): Promise<void>;
  /** Whether a refusal may be another client's doing, so that another try may succeed. */
  mayBeRace?(failure: DatabaseFailure): boolean;

  quote(name: string): string;
  table(name: TableName): string;
  /** By name. Empty for a table that does not exist. */
  columns(name: TableName): Promise<Map<string, StoredColumn>>;
  foreignKeysTo(name: TableName): Promise<ForeignKey[]>;
  equatesLoosely(field: Field): boolean;

  /** See `Writer.reserveIds`. */
  reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<bigint | undefined>;
  advanceIds?(model: Model, field: Field): Promise<void>;
  /** Runs inserts that satisfy the foreign keys of these tables only all together. The keys are still verified. */
  deferringForeignKeys(models: readonly Model[], inserts: () => Promise<void>): Promise<void>;
  /** One statement for several inserts, where that does the same with fewer rights. */
  together?(inserts: readonly string[]): string;

  /** The most bytes of parameters in one statement. */
  readonly mostBytes: number;
  /** Why bulk statements might store this field, or any, otherwise than Prisma Client; nothing if they do not. */
  whyNotBulk(field: Field): string | undefined;
  /** `used` parameters come before these in the statement. */
  source(columns: readonly SourceColumn[], rows: readonly Row[], used?: number): RowSource;
  /** An expression that gives the column's exact value, as a number or as text in its standard spelling. */
  read(field: Field, column: string): string;
  asText(field: Field, expression: string): string;
  /** `rest` is the query from its FROM on. Gives the values column by column. */
  select(expressions: readonly string[], rest: string, params: readonly unknown[]): Promise<unknown[][]>;
  /** A FROM that looks each of the source's rows up in a unique index, where the usual IN might not. */
  probe?(table: string, alias: string, source: RowSource, conditions: string): string;
  update(table: string, source: RowSource, on: string, set: readonly (readonly [string, string])[]): string;
  delete(table: string, source: RowSource, on: string, columns: readonly string[]): string;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Standard SQL's update from another table. */
export const updateFrom: Dialect["update"] = (table, { from }, on, set) =>
  `UPDATE ${table} SET ${set.map(([column, value]) => `${column} = ${value}`).join(", ")} FROM ${from} WHERE ${on}`;

/** Gathers the catalog's rows, one a column of a constraint, into foreign keys. */
export function gatherForeignKeys(
  rows: readonly {
    id: string;
    schema?: string;
    table: string;
    column: string;
    toSchema?: string;
    toTable: string;
    reference: string;
  }[],
): ForeignKey[] {
  return [...new Set(rows.map(({ id }) => id))].map((id) => {
    const own = rows.filter((row) => row.id === id);
    const { schema, table, toSchema, toTable } = own[0]!;
    const [columns, references] = [own.map(({ column }) => column), own.map(({ reference }) => reference)];
    return { from: { schema, table }, columns, to: { schema: toSchema, table: toTable }, references };
  });
}

import { grouped } from "../../collections/lists.ts";
import type { TransactionOptions } from "../../config/options.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { FieldValues, IdRange, Referrers } from "../../reconcile/store.ts";
import type { Field, Model, Schema } from "../../schema/model.ts";
import type { DatabaseFailure } from "../connection/errors.ts";
import type { StoredForm } from "../values/stored-form.ts";

export type TableName = Pick<Model, "table" | "schema">;

/** A column as the database's catalog has it. */
export interface StoredColumn {
  readonly name: string;
  readonly type: string;
  /** With its modifiers, if `type` lacks them: `vector(3)`. */
  readonly fullType?: string;
  readonly charset?: string | null;
  readonly collation?: string | null;
  /** The database works its value out from the row, and takes none. */
  readonly computed?: boolean;
  /** The database sets it to the time in any update that does not set it. */
  readonly stamped?: boolean;
  /** Only a trigger can fill it, and the database lets one do so only if the insert gives NULL. */
  readonly awaitsTrigger?: boolean;
  /** A sequence fills it, whether or not the schema says so. */
  readonly counted?: boolean;
  /** It is GENERATED ALWAYS AS IDENTITY, and takes a value only when it is told to. */
  readonly alwaysCounted?: boolean;
}

/** A table as the database's catalog has it. */
export interface StoredTable {
  /** None for a table that does not exist. */
  readonly columns: readonly StoredColumn[];
  /** A trigger or a rule may change or drop what is written. */
  readonly triggers: boolean;
  /** Row-level security applies to this connection. */
  readonly rowSecurity?: boolean;
  /** A write that breaks a unique constraint deletes the other row. */
  readonly replaces?: boolean;
  /** An insert or a delete runs nothing that could read or write other rows, but for the foreign keys. */
  readonly isPlain: boolean;
  /** Its own foreign keys, and its partitions'. A key to a partition is given as one to the partitioned table. */
  readonly keys: readonly ForeignKey[];
  /** The columns of each unique index that is NULLS NOT DISTINCT. */
  readonly nullsNotDistinct?: readonly (readonly string[])[];
  // The rest is sure to be there only if the table was described for a delete.
  /** See `Dialect.foreignKeysTo`. */
  readonly incoming?: readonly ForeignKey[];
  /** The tables whose rows go with its own. */
  readonly partitions?: readonly TableName[];
  /** See `Dialect.whyHidden`. */
  readonly hidden?: Referrers["hidden"][number] | undefined;
  readonly bytes?: number | undefined;
}

export interface IndexColumn {
  readonly index: string;
  readonly column: string;
}

/** A column that the database numbers by itself. */
export interface Counted {
  readonly model: Model;
  readonly field: Field;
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

export interface SourceColumn extends FieldValues {
  readonly stored: StoredColumn;
  /** The values will be compared with the column, rather than written to it. */
  readonly compared: boolean;
}

/** What a foreign key does about a row that refers to one which goes or changes. `overwrite` is NULL or a default. */
export type Action = "refuse" | "cascade" | "overwrite";

export interface ForeignKey {
  readonly from: TableName;
  readonly to: TableName;
  readonly columns: readonly { readonly own: string; readonly reference: string }[];
  readonly onDelete: Action;
  readonly onUpdate: Action;
}

export interface Opening extends TransactionOptions {
  readonly schema: Schema;
  readonly models: readonly Model[];
  readonly rows?: number;
  readonly readOnly: boolean;
  /** The transaction is the caller's, and goes on after the run. */
  readonly joined: boolean;
  warn(problem: Problem): void;
}

/** What differs between databases. One is made for each transaction, and may remember things about it. */
export interface Dialect {
  /**
   * Takes the lock that runs queue on, and sets the session up. False if another run has the lock. Without a
   * transaction it can do neither, and fails if the session's own settings would store other values.
   */
  open(opening: Opening): Promise<boolean>;
  /** Ends a run that has succeeded, just before Prisma commits it. */
  finish?(): Promise<void>;
  /** Undoes what `open` did to the connection, whatever has happened. */
  close(): Promise<void>;
  /** Whether a refusal may be another client's doing, so that another try may succeed. */
  mayBeRace?(failure: DatabaseFailure): boolean;

  quote(name: string): string;
  table(name: TableName): string;
  /** One for each name, in as few statements as for one. */
  describe(names: readonly TableName[], forDelete: boolean): Promise<StoredTable[]>;
  /** Those that hold for all of the table's rows. */
  uniqueIndexes(name: TableName): Promise<IndexColumn[]>;
  equatesLoosely(field: Field): boolean;
  /** See `Reader.storedForm`. */
  storedForm?(field: Field, column: StoredColumn): StoredForm | undefined;
  /** If the column has equal values in different spellings: what makes them, and a parameter, comparable. */
  oneSpelling?(model: Model, field: Field): Promise<((expression: string) => string) | undefined>;

  /** From every schema and database on the server. */
  foreignKeysTo(name: TableName): Promise<readonly ForeignKey[]>;
  /** Why this connection may not see all of a table's rows; nothing if it does. */
  whyHidden?(name: TableName): Promise<Referrers["hidden"][number] | undefined>;
  /** The warning to give before a delete, if the catalog may not show this connection every foreign key. */
  blindSpot?(model: Model): Promise<Problem | undefined>;
  /** The ends of a query that lock its rows against new referrers, and that read past the transaction's snapshot. */
  readonly locks?: { readonly exclusive: string; readonly latest: string };

  /** See `Writer.reserveIds`. */
  reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<IdRange | undefined>;
  /** Makes the ids of these emptied models start again, in a way that a rollback undoes. */
  restartIds?(models: readonly Model[]): Promise<void>;
  /** In its place, where counters do not follow the ids that are written: restarts some, then moves some past those. */
  moveIds?(restarted: readonly TableName[], advanced: readonly Counted[]): Promise<void>;
  /** Deletes every row of these tables, whatever their order; but children first is quickest. */
  empty(tables: ReadonlyMap<TableName, StoredTable>): Promise<void>;
  /** That takes one statement, so it does not pay to ask which of them have rows. */
  readonly emptiesAtOnce?: boolean;
  /** Runs writes that give values to a column which is `alwaysCounted`. */
  takingValuesFor?(model: Model, column: string, writes: () => Promise<void>): Promise<void>;
  /** Runs writes that satisfy the foreign keys of these tables only all together. The keys are still verified. */
  deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void>;
  /** One statement for several inserts, which counts all their rows, where that does the same with fewer rights. */
  readonly together?: (inserts: readonly string[]) => string;
  /** One that does what they would do in turn, and counts all their rows, where that saves time. */
  readonly inTurn?: ((inserts: readonly string[]) => string) | undefined;

  /** The most bytes of parameters in one statement. */
  readonly mostBytes: number;
  /** Why bulk statements might store this field, or any, otherwise than Prisma Client; nothing if they do not. */
  whyNotBulk(field: Field): string | undefined;
  /** `used` parameters come before these in the statement. */
  source(columns: readonly SourceColumn[], size: number, used?: number): RowSource;
  /** An expression that gives the column's exact value, as a number or as text in its standard spelling. */
  read(field: Field, column: string): string;
  asText(field: Field, expression: string): string;
  /** An expression for about how many bytes the column's value has. */
  size(field: Field, column: string): string;
  /** These JSON texts as the database reads them, if its parser may miss the last digit of a long number. */
  parsedJson?(texts: readonly string[]): Promise<unknown[] | undefined>;
  /** An id of 0 would be taken as a request for the next one. */
  readonly renumbersZero?: boolean;
  /** `LAST_INSERT_ID()` answers for the statement before it. */
  readonly tellsLastId?: boolean;
  /** Makes an insert of one row give these texts. */
  readonly returning?: (insert: string, expressions: readonly string[]) => string;
  /**
   * `rest` is the query from its FROM on. Gives the values column by column. With `isBatch`, about a batch of rows is
   * expected, and nothing follows the conditions.
   */
  select(
    expressions: readonly string[],
    rest: string,
    params: readonly unknown[],
    isBatch?: boolean,
  ): Promise<unknown[][]>;
  /** A FROM that looks each of the source's rows up in a unique index, where the usual IN might not. */
  probe?(table: string, alias: string, source: RowSource, conditions: string): string;
  /**
   * For a key of several columns that is not unique, the usual IN may read all that share one column, for each key.
   * Then rows are found by single columns, and held against the whole keys by a `test` or by a `join`.
   */
  readonly rereadsForEachKey?: "test" | "join";
  /** `on` joins the table to the source. Each assignment starts with a column's bare name. */
  update(table: string, source: RowSource, on: string, assignments: readonly string[]): string;
  /** `among` is a condition that picks the same rows as `on`, with the source in a subquery. */
  delete(table: string, source: RowSource, on: string, among: string): string;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Standard SQL's update from another table. */
export const updateFrom: Dialect["update"] = (table, { from }, on, assignments) =>
  `UPDATE ${table} SET ${assignments.join(", ")} FROM ${from} WHERE ${on}`;

export const returning: Dialect["returning"] = (insert, expressions) =>
  `${insert} RETURNING ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")}`;

/** One column of a foreign key, as a catalog lists it. The actions are in SQL's words. */
export interface ForeignKeyColumn {
  readonly id: string;
  readonly schema?: string | null;
  readonly table: string;
  readonly own: string;
  readonly toSchema?: string | null;
  readonly toTable: string;
  readonly reference: string;
  readonly onDelete: string;
  readonly onUpdate: string;
}

const actions: Record<string, Action> = { "NO ACTION": "refuse", RESTRICT: "refuse", CASCADE: "cascade" };

export function gatherForeignKeys(rows: readonly ForeignKeyColumn[]): ForeignKey[] {
  return [...grouped(rows, ({ id }) => id).values()].map((columns) => {
    const [{ schema, table, toSchema, toTable, onDelete, onUpdate }] = columns;
    return {
      from: { schema: schema ?? undefined, table },
      to: { schema: toSchema ?? undefined, table: toTable },
      columns,
      onDelete: actions[onDelete] ?? "overwrite",
      onUpdate: actions[onUpdate] ?? "overwrite",
    };
  });
}

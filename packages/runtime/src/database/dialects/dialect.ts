// What differs between databases, as a few small interfaces. Each database has a folder that implements them.

import type { TransactionOptions } from "../../config/options.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { IdRange, RowWrite } from "../../reconcile/store.ts";
import type { Field, Model, Schema } from "../../schema/model.ts";
import type { ForeignKey, IndexColumn, StoredColumn, StoredTable, TableName } from "../catalog/tables.ts";
import type { SqlDriver } from "../connection/driver.ts";
import type { DatabaseFailure } from "../connection/errors.ts";
import type { Recovery, Session } from "../connection/session.ts";
import type { StoredForm } from "../values/stored-form.ts";
import type { Names, Statements } from "./statements.ts";

/** A database's entry in the registry. */
export interface DialectFactory {
  /**
   * The isolation level at which a transaction that only reads sees one snapshot, and the level at which the locks of
   * a reset keep the app out. Undefined for a database that takes no level.
   */
  readonly levels: { readonly reading: string; readonly emptying: string } | undefined;
  /** How a transaction goes on after a refused statement. */
  readonly recovery: Recovery;
  /** The fewest rows of a write that keep the database busy while the next rows are prepared. */
  readonly overlapsFrom: number;
  /**
   * Takes the lock on which runs queue, and sets the session up until it closes. Gives undefined, or fails as busy, if
   * another run has the lock. Without a transaction it can do neither, and fails if the session's own settings would alter values.
   */
  open(session: Session, opening: Opening): Promise<Dialect | undefined>;
}

export interface Opening extends TransactionOptions {
  readonly schema: Schema;
  /** The models that the work is about, and how many rows, if that is known. */
  readonly models: readonly Model[];
  readonly rows?: number;
  readonly readOnly: boolean;
  /** The lock on which runs queue is not taken. */
  readonly unlocked?: boolean;
  /** The transaction is the caller's, and goes on after the run. */
  readonly joined: boolean;
  warn(problem: Problem): void;
}

/** One database, for the length of one transaction. */
export interface Dialect {
  readonly names: Names;
  /** The schema of the models that name none, where the connection alone does not say. */
  readonly defaultSchema?: string | undefined;
  readonly statements: Statements;
  readonly catalog: CatalogQueries;
  readonly types: ColumnTypes;
  readonly counters: Counters;
  readonly constraints: Constraints;
  readonly deleting: Deleting;
  readonly ending: Ending;
}

export interface CatalogQueries {
  /** Gives a table for each name, in as few statements as for one name. */
  describe(names: readonly TableName[], withIncoming: boolean): Promise<StoredTable[]>;
  /** The unique indexes that hold for all of the table's rows. */
  uniqueIndexes(name: TableName): Promise<IndexColumn[]>;
  /** The warning to give before a delete, if the catalog may not show this connection every foreign key. */
  blindSpot?(model: Model): Promise<Problem | undefined>;
  /** Whether the key is ON UPDATE SET NULL or SET DEFAULT, if `describe` leaves the keys' actions out. */
  overwritesOnUpdate?(key: ForeignKey): Promise<boolean>;
}

/** How columns compare and alter values. `Reader` has the details of most of these. */
export interface ColumnTypes {
  equatesLoosely(field: Field): boolean;
  storedForm?(field: Field, column: StoredColumn): StoredForm | undefined;
  /** If the column may hold equal values in different spellings: the SQL that gives them, and a parameter, one spelling. */
  oneSpelling?(model: Model, field: Field): Promise<((expression: string) => string) | undefined>;
  /** Has the database parse JSON texts, if its parser may miss the last digit of a long number. */
  readonly parseJson?: ((texts: readonly string[]) => Promise<unknown[]>) | undefined;
}

/** The counters of ids: sequences, AUTO_INCREMENT and the like. */
export interface Counters {
  /** See `Writer.reserveIds`. */
  reserve(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<IdRange | undefined>;
  move(moves: CounterMoves): Promise<void>;
  /** One call of `move` costs less than several, so a run may save its moves up. */
  readonly batchesMoves?: boolean;
}

export interface CounterMoves {
  /** Emptied models, whose ids start again in a way that a rollback undoes; and their partitions. */
  readonly restart?: { readonly models: readonly Model[]; readonly partitions: readonly TableName[] } | undefined;
  /** Columns whose counters then move past their stored ids, where the database does not see to that itself. */
  readonly advance?: readonly { readonly model: Model; readonly field: Field }[];
}

export interface Constraints {
  /** Runs writes that satisfy the foreign keys of these tables only all together. */
  deferForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void>;
  /** `deferForeignKeys` and `Deleting.deleteAll` do not verify the keys afterwards, so their caller looks for orphans. */
  readonly skipsChecks: boolean;
  /** Within `deferForeignKeys`, a foreign key does not pass a changed value on to its rows. */
  readonly skipsCascades?: boolean;
  /** Runs `send`, and makes up for what the table's own definition would do to the write. It may refuse the write. */
  guard(write: GuardedWrite, send: () => Promise<void>): Promise<void>;
}

export interface GuardedWrite extends RowWrite {
  readonly table: StoredTable;
  /** The columns of `set`. */
  readonly columns: readonly StoredColumn[];
  readonly route: "sql" | "client";
}

export interface Deleting {
  /** The endings of a query that lock its rows against new referrers, and that read past the transaction's snapshot. */
  readonly locks?: { readonly exclusive: string; readonly latest: string };
  /** Keeps every other transaction from writing to these tables. Undefined where only rows can be locked. */
  lockTables?(tables: readonly TableName[]): Promise<void>;
  /** Deletes every row of these groups, in their order, and runs their delete triggers. */
  deleteAll(groups: readonly TableGroup[]): Promise<void>;
  /** Every foreign key of the database, where `Constraints.skipsChecks` lets a trigger break any of them. */
  allKeys?(): Promise<readonly ForeignKey[]>;
  /** Undefined for a database that indexes every foreign key by itself. */
  readonly indexes?: {
    /** Whether an index serves the key. Without one, each deleted row scans the referring table. */
    has(key: ForeignKey): Promise<boolean>;
    /** Indexes a key, and gives the function that drops the index again. Undefined if this connection may not. */
    add(key: ForeignKey, name: string): Promise<(() => Promise<void>) | undefined>;
  };
}

/** A table, or the tables of a cycle of foreign keys. */
export interface TableGroup {
  readonly tables: readonly TableName[];
  /** The foreign keys within the group. */
  readonly keys: readonly ForeignKey[];
  /** How many rows the tables have. Only a small count is exact. */
  readonly rows: number;
}

export interface Ending {
  /** Finishes the work of a run that has succeeded, also in the caller's transaction. */
  beforeEnd?(): Promise<void>;
  /** Commits, where that cannot be left to Prisma. Gives false if the database is busy, and the transaction still open. */
  readonly commit?: (() => Promise<boolean>) | undefined;
  afterCommit?(): Promise<void>;
  /** Asks another connection for the SQL by which it can end this one's statement. Undefined if it cannot. */
  cancelSql?(other: SqlDriver): Promise<string | undefined>;
  /** Whether a refusal may be another client's doing, so that another try may succeed. */
  mayBeRace?(failure: DatabaseFailure): boolean;
}

// Tables as a database's catalog describes them, in terms that all dialects share.
import { grouped } from "../../collections/lists.ts";
import type { Referrers } from "../../reconcile/store.ts";
import type { Model } from "../../schema/model.ts";

export type TableName = Pick<Model, "table" | "schema">;

export interface StoredColumn {
  readonly name: string;
  readonly type: string;
  /** The type with its modifiers, if `type` lacks them: `vector(3)`. */
  readonly fullType?: string;
  /** Set if this connection may not name the column's type: the type of the table's rows, through which SQL can reach it. */
  readonly rowType?: string | undefined;
  readonly charset?: string | null;
  readonly collation?: string | null;
  /** The database computes the column from the row, and takes no value for it. */
  readonly computed?: boolean;
  /** The database sets the column to the current time in any update that does not set it. */
  readonly stamped?: boolean;
  /** Only a trigger can fill the column, and the database lets a trigger do so only if the insert gives NULL. */
  readonly awaitsTrigger?: boolean;
  /** A sequence fills the column, whether or not the schema says so. */
  readonly counted?: boolean;
  /** The column is GENERATED ALWAYS AS IDENTITY, and takes a value only when it is told to. */
  readonly alwaysCounted?: boolean;
}

export interface StoredTable {
  /** Empty for a table that does not exist. */
  readonly columns: readonly StoredColumn[];
  /** Undefined for an ordinary table. */
  readonly kind?: SpecialKind | undefined;
  /** The storage engine, if it cannot roll back. */
  readonly engineWithoutRollback?: string | undefined;
  /** A trigger or a rule may change or drop what is written. Triggers that the user cannot see are assumed to be there. */
  readonly triggers: boolean;
  /** Row-level security applies to this connection. */
  readonly rowSecurity?: boolean;
  /** A write that breaks a unique constraint deletes the other row. */
  readonly replaces?: boolean;
  /** An insert or a delete runs nothing that could read or write other rows, apart from the foreign keys. */
  readonly isPlain: boolean;
  /** The foreign keys of the table and its partitions. A key to a partition is given as a key to the partitioned table. */
  readonly keys: readonly ForeignKey[];
  /** The columns of each unique index that is NULLS NOT DISTINCT. */
  readonly nullsNotDistinct?: readonly (readonly string[])[];
  /** The tables whose rows count as this table's: its partitions, and tables that inherit from it. */
  readonly partitions?: readonly TableName[];
  /** Why this connection may not see all of the table's rows. */
  readonly hidden?: Hidden | undefined;
  /** The foreign keys to the table, from the whole server. They are sure to be there only if they were asked for. */
  readonly incoming?: readonly ForeignKey[];
}

/** What a model may stand for that is no table of the project's own. Each is worded for a message. */
export type SpecialKind =
  "a view" | "a table on another server" | "an extension's table" | "a virtual table" | "a shadow table";

export type Hidden = Referrers["whyIncomplete"][number];

export interface IndexColumn {
  readonly index: string;
  readonly column: string;
}

/** What a foreign key does to a referring row when the other row goes or changes. `overwrite` sets NULL or a default. */
export type Action = "refuse" | "cascade" | "overwrite";

export interface ForeignKey {
  readonly from: TableName;
  readonly to: TableName;
  readonly columns: readonly { readonly own: string; readonly reference: string }[];
  readonly onDelete: Action;
  readonly onUpdate: Action;
  /** What the catalog calls the key, if it lists keys a column at a time. */
  readonly id?: string;
}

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
    const [{ id, schema, table, toSchema, toTable, onDelete, onUpdate }] = columns;
    return {
      id,
      from: { schema: schema ?? undefined, table },
      to: { schema: toSchema ?? undefined, table: toTable },
      columns,
      onDelete: actions[onDelete] ?? "overwrite",
      onUpdate: actions[onUpdate] ?? "overwrite",
    };
  });
}

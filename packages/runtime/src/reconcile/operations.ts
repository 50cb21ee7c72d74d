// What a run comes to, as data. A plan lists these changes, and an apply carries them out.
import type { LinkName } from "../dataset/link-lists.ts";
import type { Part, RowBatch } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Step } from "../order/schedule.ts";
import type { Field, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Draft } from "./draft.ts";
import type { Row, StoredRow } from "./stored-row.ts";
import type { TableState } from "./table-state.ts";

export interface Update {
  readonly draft: Draft;
  readonly stored: StoredRow;
  readonly changed: readonly Field[];
  /** The values that a rename earlier in the run has taken from the row. Their fields are among `changed`. */
  readonly renamedFrom?: ReadonlyMap<Field, Value> | undefined;
}

/** New rows of one part. */
export interface Inserts {
  readonly state: TableState;
  readonly part: Part;
  readonly drafts: readonly Draft[];
}

/** The links that one many-to-many column adds and removes. In a plan, an id that is still to be generated is unknown. */
export interface Relinking {
  readonly part: Part;
  readonly reference: Reference;
  /** `name` is how the cells name the other row. */
  readonly added: readonly { row: RowRef; name: LinkName; owner: Value | undefined; other: Value | undefined }[];
  readonly removed: readonly { row: RowRef; owner: Value; other: Value }[];
}

/** Stored rows of one table that no seed row has, and that its mode deletes. */
export interface Leftovers {
  readonly state: TableState;
  /** By `keyOf`. */
  readonly identities: ReadonlyMap<Value, Row>;
  /** The references to these rows from other leftovers, of any table. */
  readonly referrers: readonly { readonly relation: Relation; readonly from: Row; readonly to: Value }[];
}

/** Takes a run's changes, in this order for each group, and notes in the table's state what became of each row. */
export interface Executor {
  start(state: TableState): Promise<void>;
  /** Only the fields that rows of the same group refer to. Each of these rows comes again as an update. */
  rename(state: TableState, renames: readonly Update[]): Promise<void>;
  /** The table is still being matched, so a change that could affect a match has to wait. */
  update(state: TableState, updates: readonly Update[]): Promise<void>;
  afterUpdates(state: TableState): Promise<void>;
  insert(inserts: readonly Inserts[], step: Step, inOrder: boolean): Promise<void>;
  /** A quicker way, for some batches of a group that is no cycle. False if this is none of them. */
  insertUndrafted?(state: TableState, batch: RowBatch): Promise<boolean>;
  afterInserts(state: TableState): Promise<void>;
  relink(relinking: Relinking): Promise<void>;
  /** Once for the whole run, in the order in which the tables were written. */
  delete(all: readonly Leftovers[]): Promise<void>;
  end(state: TableState): Promise<void>;
}

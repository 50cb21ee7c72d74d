// The stream of operations that a run comes to. `diff/stream.ts` yields it, `plan/plan.ts` follows it in memory, and
// `apply/apply.ts` carries it out. A consumer finishes each operation before it asks for the next, because the stream
// reads the database between operations.
import type { Counts } from "../config/options.ts";
import type { LinkName } from "../dataset/link-lists.ts";
import { headerOf, type Part, placeOf, type RowBatch } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import type { Draft } from "./draft.ts";
import type { Link, RowWrite } from "./store.ts";
import type { Row, StoredRow } from "./stored-row.ts";

export type Operation = Preparation | RowOperation | Boundary | LedgerOperation;

export type Operations = AsyncGenerator<Operation, void, undefined>;

/** Announces changes in the files' terms, before the row operations that make them. A plan lists these. */
export type Preparation =
  /** The consumer completes the drafts in place: with defaults, `insertValues`, hashes and `onInsert`. */
  | { readonly kind: "prepare-insert"; readonly part: Part; readonly drafts: readonly Draft[] }
  /** The consumer completes the drafts in place: with `updateValues` and `onUpdate`. */
  | { readonly kind: "prepare-update"; readonly part: Part; readonly updates: readonly Update[] }
  | ({ readonly kind: "prepare-links" } & LinkChanges)
  /** The rows are no longer in the files, and get the values of `onRemove`. */
  | { readonly kind: "prepare-retire"; readonly table: Table; readonly edits: readonly Edit[] }
  | { readonly kind: "prepare-delete"; readonly table: Table; readonly identities: readonly Row[] };

/** Writes, in an order that the constraints allow. One change may take several, as a swap of unique values does. */
export type RowOperation =
  | {
      readonly kind: "insert";
      readonly inserts: readonly Inserts[];
      /** The rows are on a cycle of required references, so the database must take them all at once. */
      readonly together: boolean;
      /** A row may refer to an earlier one, so the order must be kept. */
      readonly inOrder: boolean;
    }
  /** A fast path: `prepare-insert` and `insert` in one, for rows that hold only their cells and the defaults. */
  | { readonly kind: "insert-verbatim"; readonly batch: RowBatch }
  | {
      readonly kind: "update";
      readonly model: Model;
      /** Each edit has a value for exactly these fields. */
      readonly fields: readonly Field[];
      readonly edits: readonly Edit[];
      /** The values only make way for other rows. Later operations replace them, or delete the rows. */
      readonly isTemporary: boolean;
      /** What the database will pass on to the rows that refer to these. */
      readonly cascades: readonly Cascade[];
    }
  | { readonly kind: "link" | "unlink"; readonly relation: Relation; readonly links: readonly PlacedLink[] }
  | { readonly kind: "delete"; readonly table: Table; readonly identities: readonly Row[] };

export type Boundary =
  | { readonly kind: "start-table"; readonly table: Table }
  /** All of the table's inserts and updates are made. Its links and deletes may still be to come. */
  | { readonly kind: "finish-rows"; readonly table: Table }
  | { readonly kind: "end-table"; readonly table: Table; readonly counts: Counts }
  /** The foreign keys between these models need not hold until the next `check-foreign-keys`. */
  | { readonly kind: "defer-foreign-keys"; readonly models: readonly Model[] }
  | { readonly kind: "check-foreign-keys" };

export type LedgerOperation =
  /** The app's edits that stay, as the changes that would undo them. */
  | { readonly kind: "keep"; readonly withheld: Preparation }
  /** A write to the ledger itself. A plan has none. */
  | { readonly kind: "record"; readonly write: RowWrite };

/** A seed row that differs from its stored row. */
export interface Update {
  readonly draft: Draft;
  readonly stored: StoredRow;
  readonly changed: readonly Field[];
  /** The old values of the fields that were renamed earlier in the run. Those fields are among `changed`. */
  readonly renamedFrom?: ReadonlyMap<Field, Value> | undefined;
  /** The fields that keep their stored values, which the draft has too, whatever a hook does to them. */
  readonly kept?: readonly Field[];
}

/** New rows of one part. */
export interface Inserts {
  readonly part: Part;
  readonly drafts: readonly Draft[];
  /** The consumer sets these fields in each draft to what was stored, because other rows will refer to them. */
  readonly returning: readonly Field[];
}

/** Values to write to one stored row. */
export interface Edit {
  /** What is known of the row, with its identity. The stream keeps this up to date as the row is written. */
  readonly stored: StoredRow;
  readonly values: Map<Field, Value>;
  readonly part: Part;
  /** The seed row that asks for the edit. A row that is to be deleted has none. */
  readonly row?: RowRef;
}

/** Every row whose foreign key in this relation is `from` gets `to` in its place. */
export interface Cascade {
  readonly relation: Relation;
  readonly changes: readonly { readonly from: Row; readonly to: Row }[];
}

/** The links that one many-to-many column adds and removes. */
export interface LinkChanges {
  readonly part: Part;
  readonly reference: Reference;
  /** `name` is how the cells name the other row. */
  readonly added: readonly (Link & { readonly row: RowRef; readonly name: LinkName })[];
  readonly removed: readonly (Link & { readonly row: RowRef })[];
}

export type PlacedLink = Link & { readonly place: Place };

export function placeOfEdit({ part, row }: Pick<Edit, "part" | "row">): Place {
  return row === undefined ? headerOf(part) : placeOf(part, row);
}

/** Ends a switch over operations, so that the compiler finds each switch that lacks a new kind. */
export function unknownOperation(operation: never): never {
  throw new RangeError(`unknown operation ${(operation as Operation).kind}`);
}

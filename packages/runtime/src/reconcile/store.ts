// What reconciling asks of a database. The database folder answers.
import type { Filter, Scope } from "../config/scope.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Objection, Value } from "../values/codec.ts";
import type { Row, StoredRow } from "./stored-row.ts";

export interface Lookup {
  readonly model: Model;
  readonly select: readonly Field[];
  readonly filters?: readonly Filter[] | undefined;
  /** Rows whose `by` fields equal one of `keys`, none of which has a NULL. Without `by`, every row. */
  readonly by?: readonly Field[];
  readonly keys?: readonly Row[];
  /** Fields that must be NULL. */
  readonly nulls?: readonly Field[];
  /** A hint: so many rows are enough. The answer may have more. */
  readonly limit?: number | undefined;
}

/** Rows that are probably stored, a field at a time. Their keys differ, and have no NULL. */
export interface ExpectedRows {
  readonly model: Model;
  readonly key: readonly Field[];
  readonly compared: readonly Field[];
  readonly size: number;
  valuesOf(field: Field): readonly Value[];
}

/** A row of a many-to-many relation: the id on the relation's own side, and the id that it links to. */
export interface Link {
  readonly owner: Value;
  readonly other: Value;
}

export interface ReferrerLookup {
  readonly model: Model;
  readonly identities: readonly Row[];
  /** What is about to happen to these rows: they go, or these fields change. */
  readonly change: "delete" | readonly Field[];
  /** Whether to name each referring row of this model. Otherwise they are counted. */
  names(model: Model): boolean;
}

/** Rows that refer to one row through one foreign key. */
export interface Referrer {
  /** The identity of the row that they refer to, as `keyOf` gives it. */
  readonly to: Value;
  /** For a message: `Invoice.plan`. */
  readonly through: string;
  /** The relation that holds the foreign key; for a link, that on the side of `to`. Nothing outside the schema. */
  readonly relation: Relation | undefined;
  /** The database has a constraint for it. Under `relationMode = "prisma"` it has none. */
  readonly enforced?: boolean;
  /** Set only in a plan: a change of the referenced value sets the foreign key to NULL or to its default. */
  readonly overwrittenOnUpdate?: boolean;
  readonly count: number;
  /** The referring row's identity, or for a link the id at its other end, if it was to be named. */
  readonly from?: Row;
}

export interface Referrers {
  readonly found: readonly Referrer[];
  /** Why there may be more, which the database would change along with the row; and what to do. */
  readonly whyIncomplete: readonly { readonly reason: string; readonly help: string }[];
}

export interface SqlValue {
  readonly model: Model;
  readonly field: Field;
  readonly sql: string;
  readonly place: Place;
}

export interface Reader {
  /** Whether a changed value still reaches the rows that refer to it while foreign keys are deferred. */
  readonly cascadesWhileDeferred: boolean;
  /** Whether `alteredJson` may ever find a text. */
  readonly mayAlterJson: boolean;
  /** Whether the database may take two different texts in this field for the same. */
  equatesLoosely(field: Field): boolean;
  /** Why writes to this model would lose microseconds; nothing if they would not. */
  whyCutsTimes(model: Model): string | undefined;
  /** Texts for an `Unsupported` column as the database would give them back, or why it would not take them. */
  respell(model: Model, field: Field, texts: readonly string[]): Promise<ReadonlyMap<string, string | Objection>>;
  /** For those of these JSON texts whose numbers the database might alter, what it would store. */
  alteredJson(texts: readonly string[]): Promise<ReadonlyMap<string, string>>;
  /**
   * For a column that keeps less than the schema says, such as `DOUBLE(8,2)`: what the column makes of a value. `find`
   * gives stored values in that form too. An `Objection` has the stored value, and warns of the rounding.
   */
  storedForm(model: Model, field: Field): ((value: Value) => Value | Objection) | undefined;
  /** Whether this unique constraint takes two NULLs for the same value, as `NULLS NOT DISTINCT` does. */
  equatesNulls(model: Model, unique: readonly Field[]): boolean;
  /** What may change, drop or hide a row that is written to this model: "a trigger". Nothing if no such thing is known. */
  whatMayAlterWrites(model: Model): Promise<string | undefined>;
  /** Whether a write to this model may change any row of any table. */
  hasTriggers(model: Model): Promise<boolean>;
  /** The fields that the database sets to the time in any update that does not set them. */
  stampedFields(model: Model): Promise<Field[]>;
  find(lookup: Lookup): Promise<StoredRow[]>;
  /** Locks the rows with these identities, and reads them as they are by now. Undefined where `find` has told that already. */
  findLocked(lookup: Lookup): Promise<StoredRow[] | undefined>;
  /** About how many bytes the selected fields of those rows have. Filters are not applied. */
  sizeOf(lookup: Lookup): Promise<number>;
  /** Locks these rows, and gives those that are still in the scope. A transaction that only reads gives them all. */
  lockInScope(model: Model, identities: readonly Row[], scope: Scope): Promise<readonly Row[]>;
  /** True only if each key has one stored row, with just these values. False says nothing: a lookup has to tell. */
  areUnchanged(rows: ExpectedRows): Promise<boolean>;
  /** It may miss that a table has become empty during the run. */
  isEmpty(model: Model): Promise<boolean>;
  links(relation: Relation, owners: readonly Value[]): Promise<Link[]>;
  /** Looks in the database itself, past extensions and the schema. In a run that writes, none can be added after. */
  referrers(lookup: ReferrerLookup): Promise<Referrers>;
  /**
   * The value of an SQL expression, so many times, or for each of the stored rows with these identities.
   * Nothing if it would write, in a transaction that only reads.
   */
  evaluate(expression: SqlValue, rows: number | readonly Row[]): Promise<(Value | Objection)[] | undefined>;
}

/** One field's value in each of some rows. */
export interface FieldValues {
  readonly field: Field;
  readonly values: readonly Value[];
}

/** Rows to write, a field at a time. */
export interface Batch {
  readonly model: Model;
  readonly size: number;
  /** The identity of the stored rows to update or delete. Empty for an insert. */
  readonly where: readonly FieldValues[];
  /** What to write. Empty for a delete. */
  readonly set: readonly FieldValues[];
  /** Where a row comes from, should the database refuse it. */
  placeOf(index: number): Place | undefined;
}

export type RowWrite = { readonly action: "insert" | "update" | "delete" } & Batch;

export interface LinkWrite {
  readonly action: "link" | "unlink";
  readonly relation: Relation;
  readonly links: readonly (Link & { place(): Place | undefined })[];
}

export type Write =
  | RowWrite
  | LinkWrite
  /** Rows that refer to each other, so that no order of them would do. */
  | { readonly action: "insert together"; readonly batches: readonly Batch[] }
  /** One row that no key could find again. `receive` gets these fields of it. */
  | ({ readonly action: "insert one"; readonly select: readonly Field[]; receive(row: StoredRow): void } & Batch);

/** Free ids, from `next` on and `step` apart. */
export interface IdRange {
  readonly next: bigint;
  readonly step: bigint;
}

export interface Writer {
  /** False under `transaction: false`, where each write is stored at once. */
  readonly inTransaction: boolean;
  /** Runs the user's code with the transaction's Prisma client, once every earlier write is done. */
  runUserCode<T>(code: (prisma: object) => T): Promise<Awaited<T>>;
  /**
   * Fails unless the database takes exactly these rows. The write may still be under way when this resolves, and
   * then fails the next call, or `flush`.
   */
  write(write: Write): Promise<void>;
  /**
   * Deletes every row and link of these models, and starts their ids again. It fails if any other table refers to one.
   * A model is passed over if its table is in `external`, or is not Prisma's to manage. Gives the emptied models.
   */
  empty(models: readonly Model[], external: readonly string[]): Promise<Model[]>;
  /** Waits until every write so far is done, and throws if one has failed. */
  flush(): Promise<void>;
  /** Runs writes that satisfy the foreign keys between these models only all together. */
  deferringForeignKeys(models: readonly Model[], writes: () => Promise<void>): Promise<void>;
  /** The fields that the database numbers by itself. */
  counterFields(model: Model): Promise<Field[]>;
  /**
   * Keeps the database from generating an id up to `highest`, which the files name. Gives the ids for the
   * caller to hand out itself, or nothing if the database can be left to it.
   */
  reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<IdRange | undefined>;
  /** Moves the id counter past the stored ids, never back. */
  advanceIds(model: Model, field: Field): Promise<void>;
}

/** Rows of values for these fields, as a list for each field. */
export function byField(fields: readonly Field[], rows: readonly Row[]): FieldValues[] {
  return fields.map((field, at) => ({ field, values: rows.map((row) => row[at]!) }));
}

/** The reverse. */
export function byRow(columns: readonly FieldValues[], size: number): Row[] {
  return Array.from({ length: size }, (_, at) => columns.map(({ values }) => values[at]!));
}

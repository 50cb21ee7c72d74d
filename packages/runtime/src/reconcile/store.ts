import type { Rules } from "../config/rules.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { Objection, Value } from "../values/codec.ts";

export type Row = readonly Value[];

/** Narrows the stored rows that count. */
export type Scope = Pick<Rules, "where" | "condition">;

export interface Lookup {
  readonly model: Model;
  readonly select: readonly Field[];
  readonly scope?: Scope | undefined;
  /** Rows whose `by` fields equal one of `keys`, none of which has a NULL. Without `by`, every row. */
  readonly by?: readonly Field[];
  readonly keys?: readonly Row[];
  /** Fields that must be NULL. */
  readonly nulls?: readonly Field[];
  readonly limit?: number;
}

/** Rows to write. Each has a value for each field. */
export interface Batch {
  readonly model: Model;
  readonly fields: readonly Field[];
  readonly rows: readonly Row[];
  /** Where a row comes from, should the database refuse it. */
  placeOf(index: number): Place | undefined;
}

/** Pairs of ids: a row's, and that of the row that it links to. */
export type Links = Pick<Batch, "rows" | "placeOf">;

/** What the diff asks of a database. */
export interface Reader {
  /** Whether the database may take two different texts in this field for the same. */
  equatesLoosely(field: Field): boolean;
  find(lookup: Lookup): Promise<Row[]>;
  links(relation: Relation, owners: readonly Value[]): Promise<Row[]>;
  /** The foreign keys to this model from tables that the schema leaves out. */
  outsideReferrers(model: Model): Promise<Relation[]>;
  /**
   * The value of an SQL expression, so many times, or for each of the stored rows with these identities.
   * Nothing if it would write, in a transaction that only reads.
   */
  evaluate(
    expression: { model: Model; field: Field; sql: string; place: Place },
    rows: number | readonly Row[],
  ): Promise<(Value | Objection)[] | undefined>;
}

/** A write may still be under way when its method resolves. It then fails the next call, or `settle`. */
export interface Writer {
  /** The transaction's Prisma client, for hooks. Call `settle` first. */
  readonly prisma: object;
  settle(): Promise<void>;
  insert(batch: Batch): Promise<void>;
  /** Inserts rows that refer to each other, so that no order of them would do. */
  insertTogether(batches: readonly Batch[]): Promise<void>;
  /** Inserts one row, and gives these fields of it. For rows that no key could find again. */
  insertReturning(batch: Batch, select: readonly Field[]): Promise<Row>;
  /** Each row starts with the model's identity, which is not among `fields`. */
  update(batch: Batch): Promise<void>;
  delete(batch: Batch): Promise<void>;
  link(relation: Relation, links: Links): Promise<void>;
  unlink(relation: Relation, links: Links): Promise<void>;
  /**
   * Keeps the database from generating an id up to `highest`, which the files name. Gives the first id for the
   * caller to hand out itself, or nothing if the database can be left to it.
   */
  reserveIds(model: Model, field: Field, highest: bigint | undefined, isEmpty: boolean): Promise<bigint | undefined>;
  /** Moves the id counter past the stored ids, never back. */
  advanceIds(model: Model, field: Field): Promise<void>;
}

// The two routes to a model's rows have the same interfaces.
import type { Batch, FieldValues, Link, LinkWrite, Lookup, RowWrite } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import type { Field, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";

export interface RowReader {
  find(lookup: Lookup): Promise<StoredRow[]>;
  links(relation: Relation, owners: readonly Value[]): Promise<Link[]>;
}

/** A write may still be under way when its call resolves. See `Writer.write`. */
export interface RowWriter {
  write(write: RowWrite): Promise<void>;
  link(write: LinkWrite): Promise<void>;
  /** Inserts one row that no key could find again, and gives these fields of it. */
  insertOne(batch: Batch, select: readonly Field[]): Promise<StoredRow[]>;
}

export function sliceOf<T extends Batch>(batch: T, from: number, to: number): T {
  const cut = (columns: readonly FieldValues[]) =>
    columns.map(({ field, values }) => ({ field, values: values.slice(from, to) }));
  return {
    ...batch,
    size: Math.min(to, batch.size) - from,
    where: cut(batch.where),
    set: cut(batch.set),
    placeOf: (index: number) => batch.placeOf(from + index),
  };
}

export function slicesOf<T extends Batch>(batch: T, size: number): T[] {
  return Array.from({ length: Math.ceil(batch.size / size) }, (_, i) => sliceOf(batch, i * size, (i + 1) * size));
}

export function fieldsOf(columns: readonly FieldValues[]) {
  return columns.map(({ field }) => field);
}

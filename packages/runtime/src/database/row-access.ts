import type { Batch, Links, Lookup, Row } from "../reconcile/store.ts";
import type { Relation } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";

/** The reading and writing of rows, which the client writer and the bulk writer each do in their own way. */
export interface RowAccess {
  find(lookup: Lookup): Promise<Row[]>;
  links(relation: Relation, owners: readonly Value[]): Promise<Row[]>;
  insert(batch: Batch): Promise<void>;
  update(batch: Batch): Promise<void>;
  delete(batch: Batch): Promise<void>;
  link(relation: Relation, links: Links): Promise<void>;
  unlink(relation: Relation, links: Links): Promise<void>;
}

export function sliceOf<T extends Links>(batch: T, from: number, to: number): T {
  return { ...batch, rows: batch.rows.slice(from, to), placeOf: (index: number) => batch.placeOf(from + index) };
}

export function* slicesOf<T extends Links>(batch: T, size: number): Generator<T> {
  for (let from = 0; from < batch.rows.length; from += size) yield sliceOf(batch, from, from + size);
}

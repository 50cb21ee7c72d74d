import type { Batch, FieldValues, Link, LinkWrite, Lookup, RowWrite } from "../../reconcile/store.ts";
import type { StoredRow } from "../../reconcile/stored-row.ts";
import type { Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { RowStatement } from "../connection/session.ts";

/** Reading rows, and making the statements that write them: the client writer and the bulk writer each have a way. */
export interface RowAccess {
  find(lookup: Lookup): Promise<StoredRow[]>;
  links(relation: Relation, owners: readonly Value[]): Promise<Link[]>;
  forRows(write: RowWrite): Promise<RowStatement[]>;
  forLinks(write: LinkWrite): Promise<RowStatement[]>;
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

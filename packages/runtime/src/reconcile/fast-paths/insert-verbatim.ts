import { placeOf, type RowBatch } from "../../dataset/part.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault } from "../../values/codecs.ts";
import type { Applying } from "../apply/applying.ts";
import type { Counter } from "../apply/counter.ts";
import type { FieldValues } from "../store.ts";

/** Carries out `insert-verbatim`: sends the batch's columns as they are, with a column for each default. */
export async function insertVerbatim(run: Applying, batch: RowBatch, counters: readonly Counter[]): Promise<void> {
  const { part, rows } = batch;
  const { model } = part;
  const set: FieldValues[] = [];
  for (const field of model.fields.values()) {
    const column = part.columns.find((each) => each.field === field);
    const make = column ? undefined : run.generated.makerFor(field);
    const constant = column ? undefined : constantDefault(field);
    let values = column ? (batch.cells(column) as Value[]) : make && rows.map(make);
    if (constant !== undefined) values ??= rows.map(() => constant);
    const counter = counters.find((each) => each.field === field);
    if (counter) values = counter.handOutAll(values, rows.length);
    if (values) set.push({ field, values });
  }
  const place = (index: number) => (index < rows.length ? placeOf(part, rows[index]!) : undefined);
  await run.writer.write({ action: "insert", model, size: rows.length, where: [], set, placeOf: place });
}

import { policyOf } from "../../config/modes.ts";
import { type Part, placeOf, type RowBatch } from "../../dataset/part.ts";
import { isUnique } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault } from "../../values/codecs.ts";
import type { Applying } from "../apply/applying.ts";
import type { Counter } from "../apply/counter.ts";
import type { Run } from "../run.ts";
import type { FieldValues } from "../store.ts";
import type { TableState } from "../table-state.ts";
import { isVerbatim } from "./verbatim.ts";

/** Whether every row of the part is new, and is to hold its cells and the schema's defaults. */
export function mayInsertVerbatim(run: Run, state: TableState, part: Part): boolean {
  const { model, rules, key = [] } = part;
  const isSupplied = rules.onInsert ?? rules.onAfterInsert ?? rules.insertValues ?? rules.hash ?? rules.batchSize;
  const mayBeEquated =
    policyOf(rules).needsKey && !isUnique(model, key) && key.some((field) => run.reader.equatesLoosely(field));
  return state.wasEmpty && isSupplied === undefined && !mayBeEquated && isVerbatim(run, state, part);
}

export async function insertVerbatim(run: Applying, state: TableState, batch: RowBatch, counters: readonly Counter[]) {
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
  for (const row of rows) state.note(row, "inserted");
}

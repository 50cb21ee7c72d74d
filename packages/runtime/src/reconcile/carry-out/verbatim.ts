// Most rows of a first load are stored just as the files give them. Those go from the spool to the writer a column at
// a time, and are never drafted.
import { policyOf } from "../../config/modes.ts";
import type { Column } from "../../dataset/column.ts";
import { type Part, placeOf, type RowBatch } from "../../dataset/part.ts";
import type { Reference } from "../../dataset/reference.ts";
import { isUnique, isUnsupported } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { constantDefault } from "../../values/codecs.ts";
import type { Run } from "../run.ts";
import type { FieldValues } from "../store.ts";
import type { TableState } from "../table-state.ts";
import type { Applying } from "./applying.ts";
import type { Counter } from "./counter.ts";

/** Whether every row of the part is new, and a draft of it would be its cells and the schema's defaults. */
export function isVerbatim({ reader, states }: Run, state: TableState, part: Part): boolean {
  const { model, rules, key = [] } = part;
  if (!state.wasEmpty || state.hasPassedOver || state.kept.length > 0) return false;
  if (rules.onInsert ?? rules.onAfterInsert ?? rules.insertValues ?? rules.hash ?? rules.batchSize ?? rules.nesting) {
    return false;
  }
  // MySQL may alter the numbers in JSON, which takes a warning.
  const isFinal = ({ field, relation, hasGaps }: Column) =>
    !relation && !hasGaps && !isUnsupported(field) && !(field.type === "Json" && field.provider === "mysql");
  const isAsWritten = ({ direct, relation }: Reference) =>
    direct && !relation.references.every((field) => states.get(relation.related)?.kept.includes(field));
  const mayBeEquated =
    policyOf(rules).needsKey && !isUnique(model, key) && key.some((field) => reader.equatesLoosely(field));
  return part.columns.every(isFinal) && part.references.every(isAsWritten) && !mayBeEquated;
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

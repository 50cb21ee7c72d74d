import { fieldsBehind } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import { autoIncrementField, type Field } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { sameValue } from "../values/codecs.ts";
import type { Diff } from "./diff.ts";
import { type Draft, placeIn } from "./draft.ts";
import { editRow, typedRow } from "./hooks.ts";
import { batchesOf, type Outgoing, outgoing, supply } from "./rows.ts";
import type { Run } from "./run.ts";
import type { Writer } from "./store.ts";
import { Outcome } from "./table-run.ts";

type Applying = Run & { writer: Writer };

/** Writes the fields that differ. */
export async function updateRows(run: Applying, { draft, updates, storedFields }: Diff): Promise<void> {
  if (updates.length === 0) return;
  const { state, offset, step } = draft;
  const { model, rules } = step.part;
  const fields = [...model.fields.values()];
  const insertOnly = fieldsBehind(model, rules.insertOnly);
  const storedAt = fields.map((field) => storedFields.indexOf(field));
  const identityAt = model.identity.map((field) => storedFields.indexOf(field));
  const rows = outgoing(
    draft,
    fields,
    updates.map(({ index }) => index),
  ).map((row, i) => {
    for (const field of insertOnly) row.slots[fields.indexOf(field)] = undefined;
    return { ...row, identity: identityAt.map((at) => updates[i]!.stored[at]!) };
  });
  await supply(run, draft, "updateValues", rows);

  const waiting = new Set(draft.postponed.map(({ index }) => index));
  const written: Outgoing[] = [];
  for (const [i, row] of rows.entries()) {
    const { index, slots } = row;
    const { stored } = updates[i]!;
    const { onUpdate } = rules;
    if (onUpdate) {
      const existing = typedRow(storedFields, stored);
      const call = { model, name: "onUpdate", place: placeIn(draft, index) };
      await editRow(run.writer, call, slots, (typed, context) => onUpdate(typed, { ...context, existing }));
    }
    let differs = false;
    for (const [at, field] of fields.entries()) {
      const [value, old] = [slots[at], stored[storedAt[at]!]];
      if (value === undefined) continue;
      if (old === undefined || !sameValue(field, value, old)) differs = true;
      else if (!field.updatedAt && !(rules.forceUpdate && !model.identity.includes(field))) slots[at] = undefined;
    }
    if (!differs && !rules.forceUpdate) {
      if (!waiting.has(index)) state.outcomes[offset + step.rows[index]!] = Outcome.unchanged;
      continue;
    }
    for (const [at, field] of fields.entries())
      if (field.updatedAt && slots[at] === undefined) slots[at] = run.generated.now(field);
    state.store(offset + step.rows[index]!, (field) => slots[fields.indexOf(field)]);
    written.push(row);
  }
  for (const batch of batchesOf(draft, written).filter((batch) => batch.fields.length > 0)) {
    state.wroteIds ||= batch.fields.includes(autoIncrementField(model)!);
    await run.writer.update(batch);
  }
}

/** Foreign keys that could not be set when their rows were written, because the rows that they name came later. */
export class Postponed {
  readonly #run: Applying;
  readonly #waiting: { draft: Draft; rows: () => Outgoing[] }[] = [];

  constructor(run: Applying) {
    this.#run = run;
  }

  /** Keeps what the second pass needs of a draft, and lets go of its cells. */
  add(draft: Draft): void {
    const { state, offset, step } = draft;
    const { model, rules, columns } = step.part;
    const fields = [...model.fields.values()];
    const insertOnly = fieldsBehind(model, rules.insertOnly);
    const cellOf = (field: Field, index: number) =>
      draft.cells[columns.findIndex(({ path }) => path === field.name)]?.[index];

    const entries = draft.postponed.flatMap(({ index, reference, target }) => {
      const { relation } = reference;
      const outcome = state.outcomes[offset + step.rows[index]!];
      const kept = relation.fields.some((field) => insertOnly.includes(field));
      if (outcome !== Outcome.inserted && (outcome !== Outcome.updated || kept)) return [];
      const slots = fields.map((field): Value | undefined => {
        const cell =
          field.updatedAt || (field.optional && relation.fields.includes(field)) ? cellOf(field, index) : undefined;
        return cell !== undefined && !isGap(cell) ? cell : field.updatedAt ? this.#run.generated.now(field) : undefined;
      });
      return { index, reference, target, slots };
    });
    if (entries.length === 0) return;

    const rows = () =>
      entries.map(({ index, reference: { relation, direct }, target, slots }) => {
        const other = this.#run.tables.get(relation.related)!;
        for (const [i, field] of direct ? [] : [...relation.fields.entries()]) {
          slots[fields.indexOf(field)] = other.value(target, relation.references[i]!);
        }
        return {
          index,
          slots,
          identity: model.identity.map((field) => state.value(offset + step.rows[index]!, field)!),
        };
      });
    this.#waiting.push({ draft: { ...draft, cells: [], values: new Map(), postponed: [] }, rows });
  }

  async write(): Promise<void> {
    for (const { draft, rows } of this.#waiting.splice(0)) {
      for (const batch of batchesOf(draft, rows())) await this.#run.writer.update(batch);
    }
  }
}

import { fieldsBehind } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import type { Field } from "../schema/model.ts";
import { keyOf, sameValue } from "../values/codecs.ts";
import type { Draft } from "./draft.ts";
import { match } from "./match.ts";
import type { Reader, Row } from "./store.ts";
import { Outcome } from "./table-run.ts";

export interface Update {
  readonly index: number;
  readonly stored: Row;
  readonly changed: readonly Field[];
}

/** What a draft needs written. `plan` shows it and `apply` writes it. */
export interface Diff {
  readonly draft: Draft;
  readonly inserts: readonly number[];
  readonly updates: readonly Update[];
  /** The fields of `Update.stored`. */
  readonly storedFields: readonly Field[];
}

/** Notes which of a draft's rows are stored already, and compares nothing. */
export async function findStored(reader: Reader, draft: Draft): Promise<void> {
  const { state, offset, step } = draft;
  const { fields, rows } = await match(reader, draft, [
    ...state.kept,
    ...(step.part.rules.condition ? draft.values.keys() : []),
  ]);
  for (const [index, stored] of rows.entries()) {
    if (stored) state.store(offset + step.rows[index]!, (field) => stored[fields.indexOf(field)]);
  }
}

export async function diff(reader: Reader, draft: Draft): Promise<Diff> {
  const { state, offset, step } = draft;
  const { model, rules, key = [] } = step.part;
  const untouchable = [...key, ...fieldsBehind(model, rules.insertOnly)];
  const given = [...draft.values.keys()].filter((field) => !untouchable.includes(field));
  const compares = rules.mode !== "insert";
  const seesWholeRow = rules.onUpdate !== undefined;
  const wanted = seesWholeRow ? [...model.fields.values()] : compares || rules.where || rules.condition ? given : [];
  const { fields, rows } = await match(reader, draft, [...model.identity, ...state.kept, ...wanted]);

  const compared = given.map((field) => ({ field, cells: draft.values.get(field)!, at: fields.indexOf(field) }));
  const identity = model.identity.map((field) => fields.indexOf(field));
  const inserts: number[] = [];
  const updates: Update[] = [];
  for (const [index, row] of step.rows.entries()) {
    const stored = rows[index];
    if (!stored) {
      state.outcomes[offset + row] = Outcome.inserted;
      inserts.push(index);
      continue;
    }
    state.store(offset + row, (field) => stored[fields.indexOf(field)]);
    state.unclaimed?.delete(keyOf(identity.map((at) => stored[at]!)));
    const changed: Field[] = [];
    for (const { field, cells, at } of compares ? compared : []) {
      const cell = cells[index]!;
      if (cell !== stored[at] && (isGap(cell) ? cell.is === "pending" : !sameValue(field, cell, stored[at]!)))
        changed.push(field);
    }
    const updated = changed.length > 0 || (compares && rules.forceUpdate);
    state.outcomes[offset + row] = updated ? Outcome.updated : compares ? Outcome.unchanged : Outcome.skipped;
    if (updated) updates.push({ index, stored, changed });
  }
  return { draft, inserts, updates, storedFields: fields };
}

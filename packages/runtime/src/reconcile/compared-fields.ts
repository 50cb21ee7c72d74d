import { policyOf } from "../config/modes.ts";
import { fieldsBehind, insertOnlyFields } from "../config/rules.ts";
import { isGap } from "../dataset/cell.ts";
import { formerColumnsOf } from "../dataset/former-names.ts";
import { givenFields, type Part } from "../dataset/part.ts";
import { isRecorded } from "../dataset/recorded.ts";
import type { Field } from "../schema/model.ts";
import { sameValue } from "../values/codecs.ts";
import { inMilliseconds } from "../values/microseconds.ts";
import { type Draft, pending } from "./draft.ts";
import type { StoredRow } from "./stored-row.ts";

/** The fields that a part gives, beyond its key and those that it writes on insert alone. */
export function comparableFields(part: Part): Field[] {
  const { model, rules, key = [] } = part;
  const untouchable = [...key, ...insertOnlyFields(model, rules)];
  return givenFields(part).filter((field) => !untouchable.includes(field));
}

/** Whether a row of this part may stand for a stored row that has another key. */
export function mayChangeKey(part: Part): boolean {
  const hasOtherNames = part.hasLabelId !== undefined || formerColumnsOf(part).length > 0;
  return isRecorded(part) || (policyOf(part.rules).needsKey && hasOtherNames);
}

/** The fields that an update of this part's rows may write. */
export function updatableFields(part: Part): Field[] {
  const { model, rules, key = [] } = part;
  if (!policyOf(rules).updates) return [];
  const fixed = insertOnlyFields(model, rules);
  return [...(mayChangeKey(part) ? key.filter((field) => !fixed.includes(field)) : []), ...comparableFields(part)];
}

/** What must be read of a stored row to update it: the compared fields, and all of each unique constraint on one. */
export function fieldsForUpdate(part: Part): Field[] {
  const { model, rules } = part;
  if (!policyOf(rules).updates) return [];
  if (rules.onUpdate) return [...model.fields.values()];
  const written = [...updatableFields(part), ...fieldsBehind(model, Object.keys(rules.updateValues ?? {}))];
  const uniques = model.uniques.filter((unique) => unique.some((field) => written.includes(field)));
  return [...new Set([...updatableFields(part), ...uniques.flat()])];
}

/** Those of `fields` in which the draft differs from the stored row. A cell that is omitted differs from nothing. */
export function changedFields(draft: Draft, stored: StoredRow, fields: readonly Field[]): Field[] {
  const changed: Field[] = [];
  for (const field of fields) {
    const cell = draft.cell(field);
    if (cell === undefined) continue;
    if (draft.refreshed?.includes(field)) {
      changed.push(field);
      continue;
    }
    if (isGap(cell) ? cell !== pending : sameValue(field, cell, stored.get(field))) continue;
    const altered = draft.storedAs?.get(field);
    if (altered !== undefined && sameValue(field, altered, stored.get(field))) continue;
    if (isGap(cell) || !draft.cutsTimes || inMilliseconds(field, cell) !== stored.get(field)) changed.push(field);
  }
  return changed;
}

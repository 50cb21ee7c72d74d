// Turns updates, and the references that new rows had to leave open, into edits.
import { insertOnlyFields } from "../../config/rules.ts";
import { placeOf } from "../../dataset/part.ts";
import { type Field, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { Applying } from "../apply/applying.ts";
import { editRow, typedRow } from "../apply/hooks.ts";
import { supply } from "../apply/supply.ts";
import { Draft, pending } from "../draft.ts";
import { named } from "../match/drafter.ts";
import type { Update } from "../operations.ts";
import { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { changedBy, type Edit } from "./edits.ts";

/** An edit that is not whole until some new rows are stored. Its draft has the foreign keys to them `pending`. */
export interface WaitingEdit extends Edit {
  readonly waits: Draft;
}

export function isWaiting(edit: Edit): edit is WaitingEdit {
  return "waits" in edit;
}

/** Runs `updateValues` and `onUpdate`, and gives an edit for each row that still differs after them. */
export async function editsFor(run: Applying, state: TableState, updates: readonly Update[]): Promise<Edit[]> {
  const part = updates[0]?.draft.part;
  if (!part) return [];
  const { model, rules } = part;
  for (const field of insertOnlyFields(model, rules)) for (const { draft } of updates) draft.set(field, undefined);
  await supply(run, part, "updateValues", () =>
    updates.map(({ draft, stored }) => ({ draft, identity: stored.pick(model.identity) })),
  );

  const fields = [...model.fields.values()];
  const stamped = await run.reader.stampedFields(model);
  const edits: (Edit | WaitingEdit)[] = [];
  for (const { draft, stored, changed, renamedFrom } of updates) {
    const { onUpdate } = rules;
    if (onUpdate) {
      const existing = typedRow(model, (field) =>
        renamedFrom?.has(field) ? renamedFrom.get(field) : stored.known(field),
      );
      await editRow(run.writer, "onUpdate", draft, (row, context) => onUpdate(row, { ...context, existing }));
    }
    const given = editOf(draft, stored, fields);
    const differing = changedBy(given);
    const waits = changed.some((field) => draft.isPending(field));
    if (differing.length === 0 && !waits && !renamedFrom && !rules.forceUpdate) continue;

    const isForced = (field: Field) =>
      field.updatedAt || stamped.includes(field) || (rules.forceUpdate && !model.identity.includes(field));
    for (const field of fields) {
      if (field.updatedAt && !given.values.has(field)) given.values.set(field, run.generated.now(field));
      if (!differing.includes(field) && !isForced(field)) given.values.delete(field);
    }
    state.note(draft.row, "updated", (field) => given.values.get(field));
    edits.push(waits ? { ...given, waits: draft } : given);
  }
  return edits;
}

/** An edit that writes the draft's values for these fields, as far as it has any. */
export function editOf(draft: Draft, stored: StoredRow, fields: readonly Field[]): Edit {
  const values = new Map<Field, Value>();
  for (const field of fields) {
    const value = draft.value(field);
    if (value !== undefined) values.set(field, value);
  }
  return { stored, values, place: placing(draft) };
}

/** An edit may be held for long. A draft would keep its whole batch in memory. */
function placing({ part, row }: Draft): Edit["place"] {
  return () => placeOf(part, row);
}

/** Before a new row is completed: what is to be kept of it for the foreign keys that must wait. */
export function openReferencesOf(draft: Draft): Draft {
  const kept = new Draft(draft.part, draft.row);
  kept.waiting = draft.waiting;
  for (const field of draft.part.model.fields.values()) if (draft.isPending(field)) kept.set(field, pending);
  return kept;
}

/** Once that row is inserted: the edit that will set them. Its `@updatedAt` and `stamped` fields stay as they are. */
export function editForNewRow(state: TableState, draft: Draft, waits: Draft, stamped: readonly Field[]): WaitingEdit {
  const { fields, uniques, identity } = draft.part.model;
  const stored = new StoredRow();
  for (const field of uniques.flat()) stored.set(field, draft.value(field));
  for (const field of identity) stored.set(field, state.value(draft.row, field));
  const times = [...fields.values()].filter((field) => field.updatedAt || stamped.includes(field));
  return { stored, values: editOf(draft, stored, times).values, place: () => waits.place(), waits };
}

/** Fills in the foreign keys, now that their rows are stored. */
export function finishWaiting({ states }: Applying, { waits, values }: WaitingEdit): void {
  for (const { reference, referent } of waits.waiting ?? []) {
    const { relation } = reference;
    for (const pair of pairsOf(relation).filter(({ field }) => waits.isPending(field))) {
      waits.set(pair.field, named(states.get(relation.related)?.value(referent, pair.reference), waits, reference));
      const value = waits.value(pair.field);
      if (value === undefined) throw new RangeError(`the row that ${relation.name} waits for was not inserted`);
      values.set(pair.field, value);
    }
  }
}

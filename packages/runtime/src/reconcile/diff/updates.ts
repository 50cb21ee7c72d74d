import { insertOnlyFields } from "../../config/rules.ts";
import type { Part } from "../../dataset/part.ts";
import { type Field, pairsOf } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { Draft, pending } from "../draft.ts";
import { announce } from "../ledger/record.ts";
import type { Edit, Operations, Update } from "../operations.ts";
import { foreignKeyCell } from "../references/resolver.ts";
import type { Run } from "../run.ts";
import { StoredRow } from "../stored-row.ts";
import type { TableState } from "../table-state.ts";
import { changedBy, writeEdits } from "./edits.ts";
import { UniqueValues } from "./unique-values.ts";

/** Turns one table's updates into edits, and decides when each edit is written. */
export class TableEdits {
  readonly #run: Run;
  readonly #state: TableState;
  readonly #uniqueValues: UniqueValues;
  /** Edits of keys and unique values. They could change a match, so they wait until the table is matched. */
  readonly #held: Edit[] = [];
  /** Edits that refer to rows which are not inserted yet. `pendingKeys` has those foreign keys `pending`. */
  readonly #waiting: { edit: Edit; pendingKeys: Draft }[] = [];

  constructor(run: Run, state: TableState) {
    this.#run = run;
    this.#state = state;
    this.#uniqueValues = new UniqueValues(run, state);
  }

  /** Writes only the fields that rows of the same group refer to. Each of these rows comes again as an update. */
  async *rename(renames: readonly Update[]): Operations {
    const edits = renames.map(({ draft, stored, changed }) => {
      const edit = editOf(draft, stored, changed);
      this.#state.note(draft.row, "updated", (field) => edit.values.get(field));
      return edit;
    });
    yield* this.#uniqueValues.write(edits);
    this.#uniqueValues.forgetHolders();
  }

  async *update(part: Part, updates: readonly Update[]): Operations {
    const { model, rules } = part;
    for (const field of insertOnlyFields(model, rules)) for (const { draft } of updates) draft.set(field, undefined);
    yield { kind: "prepare-update", part, updates };
    for (const { draft, kept = [] } of updates) for (const field of kept) draft.set(field, undefined);
    yield* announce(
      this.#run,
      part,
      updates.map(({ draft }) => draft),
      "update",
    );

    const stamped = await this.#run.reader.stampedFields(model);
    const naming = [...model.uniques.flat(), ...this.#state.table.parts.flatMap(({ key }) => key ?? [])];
    const ready: Edit[] = [];
    for (const update of updates) {
      const { draft, stored, changed, renamedFrom } = update;
      const edit = editOf(draft, stored, model.fields.values());
      const differing = [
        ...new Set([...changedBy(edit), ...changed.filter((field) => draft.refreshed?.includes(field))]),
      ];
      const waits = changed.some((field) => draft.isPending(field));
      // A hook may have undone the difference.
      if (differing.length === 0 && !waits && !renamedFrom && !rules.forceUpdate) continue;

      this.#narrow(edit, differing, stamped);
      const isRefresh = !rules.forceUpdate && changed.every((field) => draft.refreshed?.includes(field));
      this.#state.note(draft.row, isRefresh ? "refreshed" : "updated", (field) => edit.values.get(field));
      if (waits) {
        this.#waiting.push({ edit, pendingKeys: draft });
        this.#uniqueValues.addWaiting(edit, (field) => draft.isPending(field));
      } else if (changedBy(edit).some((field) => naming.includes(field))) {
        this.#held.push({ ...edit, stored: stored.copy() });
      } else ready.push(edit);
    }
    yield* writeEdits(this.#run, this.#state, ready);
  }

  /** Leaves in the edit what differs and what must be written regardless, and moves `@updatedAt`. */
  #narrow({ part: { model, rules }, values }: Edit, differing: readonly Field[], stamped: readonly Field[]): void {
    for (const field of model.fields.values()) {
      if (field.updatedAt && !values.has(field)) values.set(field, this.#run.generated.now(field));
      const isForced =
        field.updatedAt || stamped.includes(field) || (rules.forceUpdate && !model.identity.includes(field));
      if (!differing.includes(field) && !isForced) values.delete(field);
    }
  }

  /** Call this once the table is matched. */
  writeHeld(): Operations {
    return this.#uniqueValues.write(this.#held.splice(0));
  }

  /** Frees the unique values that these new rows need. */
  makeRoomFor(drafts: readonly Draft[]): Operations {
    return this.#uniqueValues.makeRoom(() => drafts.map((draft) => (field: Field) => draft.value(field)));
  }

  /** Notes a row that was inserted without some foreign keys. Setting those later leaves its timestamps as they are. */
  async addInserted(draft: Draft, pendingKeys: Draft): Promise<void> {
    const { model } = draft.part;
    const stamped = await this.#run.reader.stampedFields(model);
    const stored = new StoredRow();
    for (const field of model.uniques.flat()) stored.set(field, draft.value(field));
    const times = [...model.fields.values()].filter((field) => field.updatedAt || stamped.includes(field));
    this.#waiting.push({ edit: editOf(draft, stored, times), pendingKeys });
  }

  /** Call this once the group's rows are inserted. Fills in the foreign keys that waited, and writes those edits. */
  async *writeWaiting(): Operations {
    const waiting = this.#waiting.splice(0);
    for (const { edit, pendingKeys } of waiting) fillForeignKeys(this.#run, edit, pendingKeys);
    this.#uniqueValues.forgetHolders();
    yield* this.#uniqueValues.write(waiting.map(({ edit }) => edit));
  }
}

/** A copy of the draft's pending foreign keys alone. The draft itself would keep its whole batch in memory. */
export function pendingKeysOf(draft: Draft): Draft {
  const copy = new Draft(draft.part, draft.row);
  copy.waiting = draft.waiting;
  for (const field of draft.part.model.fields.values()) if (draft.isPending(field)) copy.set(field, pending);
  return copy;
}

/** An edit that writes the draft's values for these fields, as far as the draft has any. */
function editOf(draft: Draft, stored: StoredRow, fields: Iterable<Field>): Edit {
  const values = new Map<Field, Value>();
  for (const field of fields) {
    const value = draft.value(field);
    if (value !== undefined) values.set(field, value);
  }
  return { stored, values, part: draft.part, row: draft.row };
}

function fillForeignKeys({ states }: Run, { values }: Edit, pendingKeys: Draft): void {
  for (const { reference, referent } of pendingKeys.waiting ?? []) {
    const { relation } = reference;
    for (const pair of pairsOf(relation).filter(({ field }) => pendingKeys.isPending(field))) {
      const referenced = states.get(relation.related)?.value(referent, pair.reference);
      pendingKeys.set(pair.field, foreignKeyCell(referenced, pendingKeys, reference));
      const value = pendingKeys.value(pair.field);
      if (value === undefined) throw new RangeError(`the row that ${relation.name} waits for was not inserted`);
      values.set(pair.field, value);
    }
  }
}

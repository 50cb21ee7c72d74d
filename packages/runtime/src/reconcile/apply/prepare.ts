// Completes drafts with the values that only the user's code or SQL can give.
import type { Part } from "../../dataset/part.ts";
import { isRecorded } from "../../dataset/recorded.ts";
import { fillClockTimes, fillDefaults } from "../defaults.ts";
import type { Draft } from "../draft.ts";
import type { Update } from "../operations.ts";
import type { Applying } from "./applying.ts";
import { hashValues } from "./hashes.ts";
import { editRow, typedRow } from "./hooks.ts";
import { watchForReversal } from "./reversal.ts";
import { supply } from "./supply.ts";

/** Gives new rows every value that is not left to the database. */
export async function prepareInserts(run: Applying, part: Part, drafts: readonly Draft[]): Promise<void> {
  const { insertValues, hash, onInsert } = part.rules;
  const warnOfReversal = onInsert && !isRecorded(part) ? watchForReversal(run, part, drafts) : undefined;
  fillClockTimes(run.generated, part, drafts);
  if (insertValues)
    await supply(
      run,
      part,
      "insertValues",
      drafts.map((draft) => ({ draft })),
    );
  if (hash) await hashValues(run, part, drafts);
  fillDefaults(run.generated, part, drafts);
  if (!onInsert) return;

  for (const draft of drafts) await editRow(run.writer, "onInsert", draft, onInsert);
  // The hook may have removed a value.
  fillDefaults(run.generated, part, drafts);
  warnOfReversal?.();
}

export async function prepareUpdates(run: Applying, part: Part, updates: readonly Update[]): Promise<void> {
  const { onUpdate } = part.rules;
  await supply(run, part, "updateValues", updates);
  if (!onUpdate) return;
  for (const { draft, stored, renamedFrom } of updates) {
    const existing = typedRow(part.model, (field) =>
      renamedFrom?.has(field) ? renamedFrom.get(field) : stored.known(field),
    );
    await editRow(run.writer, "onUpdate", draft, (row, context) => onUpdate(row, { ...context, existing }));
  }
}

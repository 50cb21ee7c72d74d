// Warns where a new file changes what the seed folder means, beyond the edits that it brings back.
import { rulesFor } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { counted, listed } from "../../diagnostics/wording.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { when } from "../warnings.ts";
import { editedKeyWarnings } from "./edited-keys.ts";
import type { FileRows } from "./folder-rows.ts";
import type { PlacementContext } from "./placement.ts";
import { storedRowsOf } from "./stored-rows.ts";

/** `written` has the identities of the new file's rows, and is undefined if it has all. */
export async function mergeWarnings(
  model: Model,
  written: readonly Row[] | undefined,
  context: PlacementContext,
): Promise<Problem[]> {
  if (!context.job.destination?.isSeedFolder) return [];
  const keys = written && new Set(written.map(keyOf));
  const isWritten = (identity: Value) => keys?.has(identity) ?? true;
  const replaced = context.files.replaced.filter((file) => file.model === model);
  return [
    ...replaced.flatMap((file) => unapplied(file, context)),
    ...editedKeyWarnings(model, isWritten, context.files),
    ...broughtBack(model, replaced, isWritten, context),
    ...(await repeatedFromBase(model, replaced, isWritten, context)),
  ];
}

function unapplied({ model, source, recorded }: FileRows, { named }: PlacementContext): Problem[] {
  // The ledger has a set's values for a row that the set overrides.
  const isOverridden = (identity: Row | undefined) => identity && named.get(model)?.restored.has(keyOf(identity));
  const rows = [...(recorded?.rows.values() ?? [])].filter((row) => !row.isApplied && !isOverridden(row.identity));
  return when(rows.length > 0, {
    code: "data-loss",
    severity: "warning",
    message: `${source.file} had changes to ${counted(rows.length, "row")} that this database has not got, so the new file lacks them`,
    help: "if they should stay, take them from version control",
  });
}

function broughtBack(
  model: Model,
  replaced: readonly FileRows[],
  isWritten: (identity: Value) => boolean,
  { job }: PlacementContext,
): Problem[] {
  const { onRemove = "keep" } = rulesFor(job.configs.folder, model);
  const rows = [...new Set(replaced.flatMap(({ recorded }) => [...(recorded?.removed ?? [])]))].filter(isWritten);
  return when(onRemove !== "keep" && rows.length > 0, {
    code: "suspicious-value",
    message: `this file brings back ${counted(rows.length, "row")} that had left the files, so onRemove no longer applies`,
    help: "take out again what should stay removed",
  });
}

async function repeatedFromBase(
  model: Model,
  replaced: readonly FileRows[],
  isWritten: (identity: Value) => boolean,
  { reader, job, files }: PlacementContext,
): Promise<Problem[]> {
  const set = job.destination?.set;
  const base = files.loadedTogether.filter((file) => file.model === model && file.source.set !== set);
  if (set === undefined || base.length === 0) return [];
  const repeated = new Set<Value>();
  for (const file of base) for (const key of (await storedRowsOf(reader, file)).keys()) repeated.add(key);
  for (const file of replaced) for (const key of (await storedRowsOf(reader, file)).keys()) repeated.delete(key);
  const { length } = [...repeated].filter(isWritten);
  return when(length > 0, {
    code: "overridden-row",
    severity: "note",
    message: `this file repeats ${counted(length, "row")} of ${listed(base.map(({ source }) => source.file))}, and so hides later changes there from this set`,
    help: "take out what the set need not override",
  });
}

import { inBatches } from "../../collections/lists.ts";
import { policyOf } from "../../config/modes.ts";
import { modelConfig, rulesFor } from "../../config/rules.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import { counted, listed } from "../../diagnostics/wording.ts";
import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Model, Relation } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import type { ExportJob } from "../request.ts";
import { describeRow } from "../select/rows.ts";
import { type Chosen, filtered, identitiesOf, referencesOf, referred } from "../select/selection.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows } from "./folder-rows.ts";
import type { NamedRows } from "./named-rows.ts";
import { type NamedRow, referredBy, storedRowsOf } from "./stored-rows.ts";

/** All that is needed to decide whether a stored row belongs in a new file. */
export interface PlacementContext {
  readonly reader: Reader;
  readonly job: ExportJob;
  readonly chosen: Chosen;
  readonly files: FolderFiles;
  readonly named: ReadonlyMap<Model, NamedRows>;
}

/**
 * The chosen rows of a model, without those that belong to other files. `identities` is undefined if all rows are
 * written.
 */
export async function rowsToWrite(
  model: Model,
  keyPaths: readonly string[],
  context: PlacementContext,
): Promise<{ identities: readonly Row[] | undefined; notes: Problem[] }> {
  const { reader, job, chosen, files } = context;
  const isSet = job.destination?.set !== undefined;
  // A set's referenced rows are exported even if another set has them too, since this set must load without that one.
  const leftOut = new Map(isSet && !chosen.roots.has(model) ? [] : context.named.get(model)?.separate);
  for (const file of files.loadedTogether.filter(
    (each) => isSet && each.model === model && !overrides(keyPaths, each),
  )) {
    const rows = await storedRowsOf(reader, file);
    if (!policyOf(file.rules).keepsRepeats) await refuseLostOverrides(reader, file, rows, files.replaced);
    for (const [key, row] of rows) leftOut.set(key, row);
  }
  const selected = await withinScope(model, context);
  await refuseLostRows(model, context);
  if (leftOut.size === 0) return { identities: selected, notes: [] };

  const all = selected ?? (await identitiesOf(reader, model));
  const otherFiles = all.flatMap((identity) => leftOut.get(keyOf(identity))?.file.source.file ?? []);
  const note: Problem = {
    code: "overridden-row",
    severity: "note",
    message: `this file leaves out ${counted(otherFiles.length, "row")} of ${listed([...new Set(otherFiles)])}`,
    help: "make any change to those rows there",
  };
  return {
    identities: all.filter((identity) => !leftOut.has(keyOf(identity))),
    notes: otherFiles.length > 0 ? [note] : [],
  };
}

/** Whether a set's row with this key would override the file's row, instead of being a second row. */
function overrides(keyPaths: readonly string[], file: FileRows): boolean {
  const canPair = !policyOf(file.rules).keepsRepeats && file.rules.scope.name === "";
  return canPair && keyPaths.every((path) => file.valuesAt(path));
}

/** Refuses to replace a set's file that overrides base rows with a file whose key could not override them. */
async function refuseLostOverrides(
  reader: Reader,
  base: FileRows,
  rows: ReadonlyMap<Value, NamedRow>,
  replaced: readonly FileRows[],
): Promise<void> {
  for (const file of replaced.filter(({ model, key }) => model === base.model && key && overrides(key, base))) {
    const [, lost] = [...(await storedRowsOf(reader, file))].find(([key]) => rows.has(key)) ?? [];
    if (!lost) continue;
    const message = `this row overrides one of ${base.source.file}, which lacks the key that the new file would have`;
    const help = `set models.${base.model.name}.key to fields that both files give`;
    throw new Failure({ code: "data-loss", message, help }, file.placeOf(lost.row));
  }
}

/** Keeps the chosen rows within the config's `where`. A referenced row outside it would never match its stored row. */
async function withinScope(
  model: Model,
  { reader, job, chosen }: PlacementContext,
): Promise<readonly Row[] | undefined> {
  const selected = chosen.selection.get(model);
  const { where, external } = modelConfig(job.configs.folder, model);
  if (!selected || !where || !job.choice.where) return selected;
  const inScope = new Set((await filtered(reader, model, [where]))?.map(keyOf));
  const outside = selected.find((identity) => !inScope.has(keyOf(identity)));
  if (!outside || external) return selected.filter((identity) => inScope.has(keyOf(identity)));
  throw new Failure({
    code: "invalid-config",
    message: `the filtered rows refer to ${describeRow(model, outside)}, which is outside models.${model.name}.where`,
    help: `set external: true for ${model.name}, or export elsewhere`,
  });
}

/**
 * Refuses a filtered export that loses rows. A file may lose only rows that the user filtered out, and none under
 * `sync` or `onRemove`.
 */
async function refuseLostRows(model: Model, { reader, job, chosen, files }: PlacementContext): Promise<void> {
  if (!job.choice.where || !job.destination?.isSeedFolder) return;
  const rules = rulesFor(job.configs.folder, model);
  const [{ deletes }, { onRemove = "keep" }] = [policyOf(rules), rules];
  const removal = onRemove === "keep" ? "sync would then delete it from" : "onRemove would then act on it in";
  const removes = deletes || onRemove !== "keep";
  if (!removes && chosen.roots.has(model)) return;
  const ofModel = (each: readonly FileRows[]) => each.filter((file) => file.model === model);
  const kept = new Set(chosen.selection.get(model)?.map(keyOf));
  for (const file of ofModel(files.loadedTogether))
    for (const key of (await storedRowsOf(reader, file)).keys()) kept.add(key);

  const help = "export without --where, or into another folder";
  for (const file of ofModel(files.replaced)) {
    const [, lost] = [...(await storedRowsOf(reader, file))].find(([key]) => !kept.has(key)) ?? [];
    if (!lost) continue;
    const message = removes
      ? `the filter leaves this row out, and ${removal} the database`
      : "this row would be lost, because no filtered row refers to it";
    throw new Failure({ code: "data-loss", message, help }, file.placeOf(lost.row));
  }
  if (!deletes || ofModel([...files.loadedTogether, ...files.replaced]).length > 0) return;
  const { where } = modelConfig(job.configs.folder, model);
  const inScope = (await filtered(reader, model, [where])) ?? (await identitiesOf(reader, model));
  const wouldBeDeleted = inScope.filter((identity) => !kept.has(keyOf(identity)));
  if (wouldBeDeleted.length === 0) return;
  const message = `the filter leaves out ${counted(wouldBeDeleted.length, "row")} of ${model.name}, which sync would then delete`;
  throw new Failure({ code: "data-loss", message, help });
}

/** Refuses a row that refers to a row of another set, because its file would not load without that set. */
export async function refuseReferencesToSets(
  written: ReadonlyMap<Model, readonly Row[] | undefined>,
  context: PlacementContext,
): Promise<void> {
  const { reader, chosen, named } = context;
  for (const [model, identities] of written) {
    for (const relation of referencesOf(model, chosen.links)) {
      const forbidden = await forbiddenTargets(relation, written, context);
      if (forbidden.size === 0) continue;
      const isRestored = (identity: Row) =>
        [relation, ...relation.fields].some((member) => named.get(model)?.restored.get(keyOf(identity))?.has(member));
      const rows = (identities ?? (await identitiesOf(reader, model))).filter((identity) => !isRestored(identity));
      for (const batch of inBatches(rows)) await refuseReferrer(reader, relation, batch, forbidden);
    }
  }
}

async function forbiddenTargets(
  relation: Relation,
  written: ReadonlyMap<Model, readonly Row[] | undefined>,
  { reader, files, named }: PlacementContext,
): Promise<Map<Value, NamedRow>> {
  const { model, related } = relation;
  const forbidden = new Map(
    [...(named.get(related)?.separate ?? [])].filter(([, { file }]) => !files.loadedTogether.includes(file)),
  );
  if (forbidden.size === 0) return forbidden;
  for (const identity of written.get(related) ?? []) forbidden.delete(keyOf(identity));
  // A reference that the old file already makes is allowed, since each set may have its own version of the row.
  for (const file of files.replaced.filter((each) => each.model === model && !written.has(related))) {
    for (const reference of file.references.filter((each) => each.relation === relation)) {
      for (const key of await referredBy(reader, file, reference)) forbidden.delete(key);
    }
  }
  return forbidden;
}

/** Refuses the first of these rows that refers to a forbidden row. It halves the rows until one is left to name. */
async function refuseReferrer(
  reader: Reader,
  relation: Relation,
  rows: readonly Row[],
  forbidden: ReadonlyMap<Value, NamedRow>,
): Promise<void> {
  const [first, second] = rows;
  const [hit] = (await referred(reader, relation, rows)).flatMap((identity) => forbidden.get(keyOf(identity)) ?? []);
  if (!first || !hit) return;
  const { model, name } = relation;
  if (!second) {
    const { set } = hit.file.source;
    const message = `${name} of ${describeRow(model, first)} in the database is this row, which only the set ${set} has`;
    const help = `export that ${model.name} into ${set} first, with --where; or move this row to the base`;
    throw new Failure({ code: "unknown-reference", message, help }, hit.file.placeOf(hit.row));
  }
  await refuseReferrer(reader, relation, rows.slice(0, rows.length >>> 1), forbidden);
  await refuseReferrer(reader, relation, rows.slice(rows.length >>> 1), forbidden);
}

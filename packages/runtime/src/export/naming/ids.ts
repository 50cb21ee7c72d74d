import { type Database, isStored } from "../../database/database.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Field, Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { FolderFiles } from "../merge/folder.ts";
import type { ExportJob } from "../request.ts";
import { readFields, type Selection } from "../select/selection.ts";
import { generatedIds, type Naming, originsOf } from "./naming.ts";
import { type MissingIds, numericIdWarnings } from "./numeric-ids.ts";
import type { ReadableNames } from "./readable.ts";
import { filesNeed, type GeneratedId, refuseMovedIds } from "./referred-ids.ts";
import { heldAsText } from "./text-ids.ts";

interface IdContext extends Pick<ReadableNames, "labelled"> {
  readonly selection: Selection;
  readonly naming: Naming;
  readonly files: FolderFiles;
}

/** Finds the generated ids that references do not need, but that must be exported because something else holds them. */
export async function idsToKeep(
  database: Database,
  { selection, naming, files, labelled }: IdContext,
  { project: { schema }, destination }: ExportJob,
): Promise<{ kept: ReadonlySet<Field>; warnings: Problem[] }> {
  const all = [...selection.keys()].flatMap((model) => generatedIds(model).map((field) => ({ model, field })));
  for (const id of all) await refuseMovedIds(database, id, files);
  const leftOut = all.filter(({ field }) => naming.leavesOut(field));
  // A foreign key that is only in the database, not in the schema, cannot be written as a reference, so its id is kept.
  const undeclared = await database.undeclaredRelations(leftOut.length > 0 ? schema.models.values() : []);
  const held = undeclared.flatMap(({ related, references }) =>
    references.flatMap((field) => originsOf(related, field)),
  );
  const isNeeded = (id: GeneratedId) =>
    labelled.has(id.model) || held.includes(id.field) || (destination && filesNeed(id, files, destination));
  const kept = new Set(leftOut.filter(isNeeded).map(({ field }) => field));
  const dropped = leftOut.filter(({ field }) => !kept.has(field));
  const valuesOf = async ({ model, field }: GeneratedId) =>
    (await readFields(database, model, selection.get(model), [field])).flat();

  const texts = new Map<Field, Value[]>();
  for (const id of dropped.filter(({ field }) => field.type === "String")) texts.set(id.field, await valuesOf(id));
  for (const field of await heldAsText(database, schema, files.remaining, texts)) kept.add(field);

  const missing = new Map<Model, MissingIds>();
  for (const id of dropped.filter(({ field }) => field.type !== "String")) {
    missing.set(id.model, { holders: [...schema.models.values()], read: () => valuesOf(id) });
  }
  // An earlier export may have left out ids that the columns of this export hold.
  for (const { model, size, valuesAt } of files.loadedTogether.filter((file) => !selection.has(file.model))) {
    const [field] = generatedIds(model);
    if (!field || size === 0 || valuesAt(field.name)) continue;
    const read = async () => ((await isStored(database, model, [field])) ? valuesOf({ model, field }) : []);
    missing.set(model, { holders: [...selection.keys()], read });
  }
  return { kept, warnings: await numericIdWarnings(database, schema, files.remaining, missing) };
}

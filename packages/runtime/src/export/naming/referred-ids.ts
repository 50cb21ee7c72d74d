import { own } from "../../collections/records.ts";
import { isRecord } from "../../config/expectations.ts";
import { modelConfig } from "../../config/rules.ts";
import { Failure } from "../../diagnostics/diagnostic.ts";
import type { Reader } from "../../reconcile/store.ts";
import { labelPath } from "../../schema/labels.ts";
import { type Field, fieldAt, firstStep, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { keyOf } from "../../values/codecs.ts";
import { labelIdsOf } from "../../values/label-id.ts";
import { itemsOf } from "../../values/list.ts";
import type { Destination } from "../merge/destination.ts";
import type { FolderFiles } from "../merge/folder.ts";
import type { FileRows } from "../merge/folder-rows.ts";
import { storedRowsOf } from "../merge/stored-rows.ts";
import { describeRow } from "../select/rows.ts";
import { originsOf } from "./naming.ts";

/** The generated id of an exported model. */
export interface GeneratedId {
  readonly model: Model;
  readonly field: Field;
}

/** The values of an id that these files hold, either in the id's own column or in references to it. */
function mentionsOf({ field: id }: GeneratedId, files: readonly FileRows[], inOwnColumn: boolean): Set<Value> {
  const values = new Set<Value>();
  for (const file of files) {
    for (const { path, field, relation } of file.columns) {
      const isOwn = !relation && field === id;
      if (isOwn !== inOwnColumn || !originsOf(ownerAt(file.model, path), fieldAt(file.model, path).field).includes(id))
        continue;
      const [valueIn, labelIn] = [file.valuesAt(path), isOwn ? file.valuesAt(labelPath) : undefined];
      for (const row of file.rows) {
        const [value = null, label] = [valueIn?.(row), labelIn?.(row)];
        const isFromLabel = label !== undefined && labelIdsOf(file.model)?.of(String(label)) === value;
        if (value === null || isFromLabel || file.isLabelAt(path, row)) continue;
        for (const each of relation?.links ? itemsOf(value) : [value]) values.add(each);
      }
    }
  }
  return values;
}

/** The model whose field a path ends at. */
function ownerAt(model: Model, path: string): Model {
  const step = firstStep(model, path);
  return step ? ownerAt(step.relation.related, step.rest) : model;
}

/** Whether a file with no column for a foreign key gets this id from the config, or from the schema's default. */
function isSupplied({ field: id }: GeneratedId, file: FileRows): boolean {
  const { model, rules, size } = file;
  const hasValue = ({ name, default: constant }: Field) =>
    (own(rules.insertValues, name) ?? own(rules.updateValues, name) ?? constant ?? null) !== null;
  const fields = [...model.fields.values()].filter((field) => hasValue(field) && !file.pathsFor([field]));
  return size > 0 && fields.some((field) => originsOf(model, field).includes(id));
}

/** Whether a Prisma filter compares this id, or a foreign key to it, with anything but NULL. */
function isFilteredBy(id: Field, model: Model, filter: unknown): boolean {
  const hasValue = (test: unknown): boolean =>
    typeof test === "object" ? Object.values(test ?? {}).some(hasValue) : test !== undefined;
  if (Array.isArray(filter)) return filter.some((each) => isFilteredBy(id, model, each));
  return Object.entries(isRecord(filter) ? filter : {}).some(([name, test]) => {
    const field = model.fields.get(name);
    if (field) return originsOf(model, field).includes(id) && hasValue(test);
    return isFilteredBy(id, model.relations.get(name)?.related ?? model, test);
  });
}

/** Whether the config, or a file that is not replaced, would mean something else if the new file left out this id. */
export function filesNeed(id: GeneratedId, files: FolderFiles, { set, existing, owner }: Destination): boolean {
  // The new file has its rows in another order, so their positions would no longer be their ids.
  if (modelConfig(owner.config, id.model).idsByPosition) return true;
  const isInWhere = (model: Model) => isFilteredBy(id.field, model, modelConfig(owner.config, model).where);
  const old = existing.filter(({ model }) => model === id.model);
  const hadIds = old.some(({ fields }) => fields.includes(id.field));
  const isReferredTo =
    mentionsOf(id, files.remaining, false).size > 0 ||
    files.remaining.some((file) => isSupplied(id, file)) ||
    [...owner.schema.models.values()].some(isInWhere);
  if (set !== undefined && !hadIds) return isReferredTo && mentionsOf(id, files.loadedTogether, true).size === 0;
  // Rows of other files that give ids override the rows with the same id, so the new file must give its ids too.
  return isReferredTo || ((hadIds || old.length === 0) && mentionsOf(id, files.remaining, true).size > 0);
}

/**
 * Refuses to export a row whose stored id is not the id by which other seed files refer to it. That happens in a
 * database that these files did not seed.
 */
export async function refuseMovedIds(reader: Reader, id: GeneratedId, files: FolderFiles): Promise<void> {
  const { model, field } = id;
  const old = files.replaced.filter((file) => file.model === model && file.valuesAt(field.name));
  if (old.length === 0 || model.identity.length > 1) return;
  const mentioned = new Set([false, true].flatMap((isOwn) => [...mentionsOf(id, files.remaining, isOwn)]));
  if (mentioned.size === 0) return;
  for (const file of old) {
    const idIn = file.valuesAt(field.name);
    const uniques = model.uniques.filter((unique) => !unique.includes(field));
    const keys = [file.key, ...uniques.map(file.pathsFor)].filter((paths) => paths && !paths.includes(field.name));
    const found = [];
    for (const paths of keys) found.push([...(await storedRowsOf(reader, file, paths, false)).values()]);
    // A row that still has its id and at least one of its keys was only edited, and has not moved.
    const all = found.flat();
    const inPlace = new Set(all.filter(({ row, identity }) => keyOf(identity) === idIn?.(row)).map(({ row }) => row));
    const moved = all.find(({ row }) => !inPlace.has(row) && mentioned.has(idIn?.(row) ?? null));
    if (!moved) continue;
    const message = `other seed files know this row by its ${field.name}, but in the database it is ${describeRow(model, moved.identity)}`;
    const help = "name the row by a natural key in those files, or export from a database that they seeded";
    throw new Failure({ code: "data-loss", message, help }, file.placeOf(moved.row));
  }
}

import type { Database } from "../database/database.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import type { Reader } from "../reconcile/store.ts";
import type { Field, Model, Schema } from "../schema/model.ts";
import { fieldAt, firstStep } from "../schema/model.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { itemsOf } from "../values/list.ts";
import type { Destination } from "./destination.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows } from "./folder-rows.ts";
import { looseFields, valuesHeld } from "./loose-columns.ts";
import { originsOf } from "./naming.ts";
import { describeRow } from "./rows.ts";
import { storedRowsOf } from "./stored-rows.ts";

/** The generated id of an exported model. */
export interface GeneratedId {
  readonly model: Model;
  readonly field: Field;
}

/** The values of an id that some files hold, be it in the id's own column or in a reference by any path. */
function mentionsOf({ field: id }: GeneratedId, files: readonly FileRows[], own: boolean): Set<Value> {
  const values = new Set<Value>();
  for (const file of files) {
    for (const { path, field, relation } of file.columns) {
      const isOwn = !relation && field === id;
      if (isOwn !== own || !originsOf(ownerAt(file.model, path), fieldAt(file.model, path).field).includes(id))
        continue;
      for (const value of file.valuesAt(path) ?? []) {
        if (value === undefined || value === null) continue;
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

/** Whether a file that stays would mean something else if the new file had no column for this id. */
export function filesNeed(id: GeneratedId, files: FolderFiles, { set, existing }: Destination): boolean {
  const old = existing.filter(({ model }) => model === id.model);
  const hadIds = old.some(({ fields }) => fields.includes(id.field));
  const isReferredTo = mentionsOf(id, files.staying, false).size > 0;
  if (set !== undefined && !hadIds) return isReferredTo && mentionsOf(id, files.alongside, true).size === 0;
  // Rows with ids of their own override those with the same id, and must not meet any other.
  return isReferredTo || ((hadIds || old.length === 0) && mentionsOf(id, files.staying, true).size > 0);
}

/** In a database that these files did not seed, the id that one of them gives may be another row's. */
export async function refuseMovedIds(reader: Reader, id: GeneratedId, files: FolderFiles): Promise<void> {
  const { model, field } = id;
  const old = files.replaced.filter((file) => file.model === model && file.valuesAt(field.name));
  if (old.length === 0 || model.identity.length > 1) return;
  const mentioned = new Set([false, true].flatMap((own) => [...mentionsOf(id, files.staying, own)]));
  for (const file of mentioned.size > 0 ? old : []) {
    const ids = file.valuesAt(field.name) ?? [];
    const uniques = model.uniques.filter((unique) => !unique.includes(field));
    const keys = [file.key, ...uniques.map(file.pathsFor)].filter((paths) => paths && !paths.includes(field.name));
    const found = [];
    for (const paths of keys) found.push([...(await storedRowsOf(reader, file, paths, false)).values()]);
    // A row that has kept its id and any one key has only been edited.
    const all = found.flat();
    const inPlace = new Set(all.filter(({ row, identity }) => keyOf(identity) === ids[row]).map(({ row }) => row));
    const moved = all.find(({ row }) => !inPlace.has(row) && mentioned.has(ids[row] ?? null));
    if (!moved) continue;
    const message = `other seed files know this row by its ${field.name}, but in the database it is ${describeRow(model, moved.identity)}`;
    const help = "name the row by a natural key in those files, or export from a database that they seeded";
    throw new Failure({ code: "data-loss", message, help }, file.placeOf(moved.row));
  }
}

/** An id this long is no accident inside a longer text, such as a URL. */
const embeddedLength = 8;

/** Of these text ids, with their values, those that a String, a list or a Json holds outside any relation. */
export async function heldAsText(
  database: Database,
  schema: Schema,
  files: readonly FileRows[],
  ids: ReadonlyMap<Field, readonly Value[]>,
): Promise<Set<Field>> {
  const wanted = new Map([...ids].filter(([, all]) => all.length > 0).map(([id, all]) => [id, finderOf(all)]));
  const held = new Set<Field>();
  for (const model of schema.models.values()) {
    const fields = looseFields(model).filter(
      (field) => (field.type === "String" || field.type === "Json") && [...wanted.keys()].some((id) => id !== field),
    );
    for await (const [field, values] of valuesHeld(database, files, model, fields)) {
      const texts = field.list || field.type === "Json" ? values.flatMap((value) => textsIn(field, value)) : values;
      for (const [id, isIn] of wanted) {
        if (id === field || !texts.some((text) => isIn(String(text)))) continue;
        held.add(id);
        wanted.delete(id);
      }
      if (wanted.size === 0) return held;
    }
  }
  return held;
}

/** The texts in a list or a Json, at any depth, property names included. */
function textsIn(field: Field, value: Value): string[] {
  if (field.list && field.type === "Json")
    return itemsOf(value).flatMap((item) => textsIn({ ...field, list: false }, item));
  return (String(value).match(/"[^"\\]*(?:\\.[^"\\]*)*"/g) ?? []).map((text) => JSON.parse(text));
}

/** Tells whether a text is one of the ids, or has a long one at the start of some word. A UUID may be in either case. */
function finderOf(values: readonly Value[]): (text: string) => boolean {
  const ids = new Set(values.map((value) => String(value).toLowerCase()));
  const lengths = [...new Set([...ids].map(({ length }) => length))].filter((length) => length >= embeddedLength);
  const shortest = Math.min(...lengths);
  return (given) => {
    const text = given.toLowerCase();
    if (ids.has(text)) return true;
    for (let at = 0, isStart = true; at + shortest <= text.length; at++) {
      if (isStart && lengths.some((length) => ids.has(text.slice(at, at + length)))) return true;
      const code = text.charCodeAt(at);
      isStart = !((code >= 97 && code <= 122) || (code >= 48 && code <= 57));
    }
    return false;
  };
}

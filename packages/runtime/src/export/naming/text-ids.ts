import type { Database } from "../../database/database.ts";
import type { Field, Schema } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { itemsOf } from "../../values/list.ts";
import type { FileRows } from "../merge/folder-rows.ts";
import { fieldsOutsideRelations, valuesHeld } from "./outside-relations.ts";

/** An id of at least this length is unlikely to appear by chance inside a longer text, such as a URL. */
const embeddedLength = 8;

/** Finds the text ids whose values appear in some String, list or Json field outside any relation. */
export async function heldAsText(
  database: Database,
  schema: Schema,
  files: readonly FileRows[],
  ids: ReadonlyMap<Field, readonly Value[]>,
): Promise<Set<Field>> {
  const wanted = new Map([...ids].filter(([, all]) => all.length > 0).map(([id, all]) => [id, finderOf(all)]));
  const held = new Set<Field>();
  for (const model of schema.models.values()) {
    const fields = fieldsOutsideRelations(model).filter(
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

/**
 * Makes a test of whether a text is one of the ids, or has a long id at the start of a word. The test ignores case, as
 * a UUID does.
 */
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

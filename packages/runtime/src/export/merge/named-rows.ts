import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows } from "./folder-rows.ts";
import { type Overridden, type Override, undoOverrides } from "./overrides.ts";
import { type NamedRow, storedRowsOf } from "./stored-rows.ts";

/** Which of a model's stored rows the folder's files name. Rows go by their identity. */
export interface NamedRows extends Overridden {
  /** Those that only files apart from the export name. */
  readonly apart: ReadonlyMap<Value, NamedRow>;
  /** The files apart with rows that may be stored under another key than they give. */
  readonly untraced: readonly FileRows[];
}

export async function namedRows(
  reader: Reader,
  model: Model,
  files: FolderFiles,
  isWritten: boolean,
): Promise<NamedRows> {
  const ofModel = (each: readonly FileRows[]) => each.filter((file) => file.model === model && file.size > 0);
  const others = ofModel(files.apart);
  const untraced: FileRows[] = [];
  const named = new Map<Value, { identity: Row; first: NamedRow; base: NamedRow[]; sets: NamedRow[] }>();
  for (const file of others) {
    const found = await storedRowsOf(reader, file);
    if (found.size < file.size && (file.rules.onInsert || !file.key)) untraced.push(file);
    for (const [key, each] of found) {
      const entry = named.get(key) ?? { identity: each.identity, first: each, base: [], sets: [] };
      entry.sets.push(each);
      named.set(key, entry);
    }
  }

  const beneath = ofModel([...files.alongside, ...files.replaced]).filter((file) => !others.includes(file));
  for (const file of named.size > 0 ? beneath : []) {
    const found = await storedRowsOf(reader, file);
    // A set overrides the row that has its own key, whatever that row is matched on.
    for (const { key } of others) {
      if (!key || String(key) === String(file.key)) continue;
      for (const [identity, each] of await storedRowsOf(reader, file, key)) found.set(identity, each);
    }
    for (const [key, each] of found) named.get(key)?.base.push(each);
  }

  const overrides: Override[] = [...named.values()].filter(({ base }) => base.length > 0);
  const apart = [...named].filter(([, { base }]) => base.length === 0);
  return {
    ...(await undoOverrides(reader, model, overrides, isWritten)),
    apart: new Map(apart.map(([key, { first }]) => [key, first])),
    untraced,
  };
}

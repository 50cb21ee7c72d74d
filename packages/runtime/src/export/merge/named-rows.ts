import type { Reader } from "../../reconcile/store.ts";
import type { Row } from "../../reconcile/stored-row.ts";
import type { Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows } from "./folder-rows.ts";
import { type Overridden, type Override, undoOverrides } from "./overrides.ts";
import { type NamedRow, storedRowsOf } from "./stored-rows.ts";

/** The stored rows of a model that the folder's separate files name. The maps are keyed by a row's identity. */
export interface NamedRows extends Overridden {
  /** The rows that only separate files name. */
  readonly separate: ReadonlyMap<Value, NamedRow>;
  /** The separate files with rows that were not found, and that may be stored under another key than the file gives. */
  readonly unmatched: readonly FileRows[];
}

export async function namedRows(
  reader: Reader,
  model: Model,
  files: FolderFiles,
  isWritten: boolean,
): Promise<NamedRows> {
  const ofModel = (each: readonly FileRows[]) => each.filter((file) => file.model === model && file.size > 0);
  const others = ofModel(files.separate);
  const unmatched: FileRows[] = [];
  const named = new Map<Value, { identity: Row; first: NamedRow; base: NamedRow[]; sets: NamedRow[] }>();
  for (const file of others) {
    const found = await storedRowsOf(reader, file);
    if (found.size < file.size && (file.rules.onInsert || !file.key)) unmatched.push(file);
    for (const [key, each] of found) {
      const entry = named.get(key) ?? { identity: each.identity, first: each, base: [], sets: [] };
      entry.sets.push(each);
      named.set(key, entry);
    }
  }

  const baseFiles = ofModel([...files.loadedTogether, ...files.replaced]).filter((file) => !others.includes(file));
  for (const file of baseFiles) {
    if (named.size === 0) break;
    const found = await storedRowsOf(reader, file);
    // A set overrides the base row that has the set's key, even if the base file is matched on another key.
    for (const { key } of others) {
      if (!key || String(key) === String(file.key)) continue;
      for (const [identity, each] of await storedRowsOf(reader, file, key)) found.set(identity, each);
    }
    for (const [key, each] of found) named.get(key)?.base.push(each);
  }

  const overrides: Override[] = [...named.values()].filter(({ base }) => base.length > 0);
  const separate = [...named].filter(([, { base }]) => base.length === 0);
  return {
    ...(await undoOverrides(reader, model, overrides, isWritten)),
    separate: new Map(separate.map(([key, { first }]) => [key, first])),
    unmatched,
  };
}

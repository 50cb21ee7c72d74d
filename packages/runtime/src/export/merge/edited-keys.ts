// Keys that someone has edited in the database. Other databases, and the ledger, still know those rows by the old ones.
import type { RowRef } from "../../dataset/row-ref.ts";
import { Failure, mention, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Reader } from "../../reconcile/store.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { codecFor, keyOf, sameValue } from "../../values/codecs.ts";
import type { FolderFiles } from "./folder.ts";
import type { FileRows, Recorded } from "./folder-rows.ts";
import { type NamedRow, storedRowsOf } from "./stored-rows.ts";

const mostNamed = 10;

/** The field whose former values `$was` can hold: the whole key, and no reference. */
function renamableField({ model, key: [path, more] = [] }: FileRows): Field | undefined {
  const field = path === undefined || more ? undefined : model.fields.get(path);
  return field && !foreignKeys(model).some(({ fields }) => fields.includes(field)) ? field : undefined;
}

/** The stored rows whose key of one field is not the file's. `former` has the file's, if that is what was edited. */
export function renamesIn(file: FileRows): { identity: Value; key: string; former: string[] }[] {
  const field = renamableField(file);
  const keyIn = field && file.valuesAt(field.name);
  if (!keyIn) return [];
  const textOf = (value: Value) => codecFor(field).format(value);
  return [...(file.recorded?.rows ?? [])].flatMap(([row, { identity, isDoubtful, isKeyEdited, storedKey }]) => {
    const [given = null, key = null] = [keyIn(row), storedKey?.[0]];
    if (!identity || isDoubtful || given === null || key === null || sameValue(field, given, key)) return [];
    return { identity: keyOf(identity), key: textOf(key), former: isKeyEdited ? [textOf(given)] : [] };
  });
}

/** Refuses rows that have taken each other's keys in a way that `$was` cannot say. A run would mix their values up. */
export async function refuseExchangedKeys(reader: Reader, { replaced }: FolderFiles): Promise<void> {
  for (const file of replaced) {
    const rows = file.recorded?.rows;
    const edited = [...(rows ?? [])].flatMap(([row, each]) => (each.isKeyEdited && !each.isDoubtful ? row : []));
    if (!rows || edited.length === 0) continue;
    // For each stored row, the seed row whose key it has now.
    const byKey = await storedRowsOf(reader, file, file.key);
    const taken = new Set([...byKey.values()].map(({ row }) => row));
    const row = edited.find((each) => (renamableField(file) ? !endsAtFreeKey(each, rows, byKey) : taken.has(each)));
    if (row === undefined) continue;
    const message =
      "in the database, this row and another have exchanged a key, so the new file could not say which is which";
    const help = "give the rows a $label, apply that to every database, and export again";
    throw new Failure({ code: "ambiguous-key", message, help }, file.placeOf(row));
  }
}

/** Follows a chain of renames, such as a to b and b to c. It must neither come round nor reach a deleted row's key. */
function endsAtFreeKey(start: RowRef, rows: Recorded["rows"], byKey: ReadonlyMap<Value, NamedRow>): boolean {
  const seen = new Set<RowRef>();
  for (let row: RowRef | undefined = start; row !== undefined; ) {
    if (seen.has(row)) return false;
    seen.add(row);
    const recorded = rows.get(row);
    // A row that was never applied has not been deleted.
    if (!recorded?.identity) return !recorded?.isApplied;
    row = byKey.get(keyOf(recorded.identity))?.row;
  }
  return true;
}

/** Warns of the edited keys that get no `$was`, and of those that a file which stays has in their old form. */
export function editedKeyWarnings(
  model: Model,
  isWritten: (identity: Value) => boolean,
  files: FolderFiles,
): Problem[] {
  const warningsFor = (file: FileRows, isReplaced: boolean): Problem[] =>
    [...(file.model === model ? (file.recorded?.rows ?? []) : [])].flatMap(([row, recorded]) => {
      const { identity, isKeyEdited, isDoubtful } = recorded;
      const getsFormer = isReplaced && !isDoubtful && renamableField(file);
      if (!identity || !isKeyEdited || getsFormer || !isWritten(keyOf(identity))) return [];
      const where = isReplaced ? `that was at ${mention(file.placeOf(row))}` : `at ${mention(file.placeOf(row))}`;
      return {
        code: "suspicious-value",
        message: `the key of the row ${where} has been edited in the database, so a database may get that row twice`,
        help: isReplaced
          ? "add its former key to this file, under $was"
          : "give it the new key there too, and have the former one under $was in the first file that has the row",
      };
    });
  return [
    ...files.replaced.flatMap((file) => warningsFor(file, true)),
    ...files.remaining.flatMap((file) => warningsFor(file, false)),
  ].slice(0, mostNamed);
}

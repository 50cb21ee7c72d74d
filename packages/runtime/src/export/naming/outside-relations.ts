import { type Database, isStored } from "../../database/database.ts";
import { type Field, foreignKeys, type Model } from "../../schema/model.ts";
import type { Value } from "../../values/codec.ts";
import { type FileRows, valuesIn } from "../merge/folder-rows.ts";
import { identitiesOf, readFields } from "../select/selection.ts";

/** The rows are read in small batches, because their texts and Json values may be large. */
const batchRows = 2000;

/** The fields that are in no foreign key. Such a field may hold another row's id without the schema saying so. */
export function fieldsOutsideRelations(model: Model): Field[] {
  const held = foreignKeys(model).flatMap(({ fields }) => fields);
  return model.view || model.identity.length === 0
    ? []
    : [...model.fields.values()].filter((each) => !held.includes(each));
}

/** Yields every value of these fields in the seed files and in the database, a batch of one field at a time. */
export async function* valuesHeld(
  database: Database,
  files: readonly FileRows[],
  model: Model,
  fields: readonly Field[],
): AsyncGenerator<[Field, NonNullable<Value>[]]> {
  if (fields.length === 0) return;
  for (const file of files.filter((each) => each.model === model)) {
    for (const field of fields) yield [field, valuesIn(file, field.name).filter((value) => value !== null)];
  }
  if (!(await isStored(database, model, fields))) return;
  const identities = await identitiesOf(database, model);
  for (let from = 0; from < identities.length; from += batchRows) {
    const rows = await readFields(database, model, identities.slice(from, from + batchRows), fields);
    for (const [at, field] of fields.entries()) yield [field, rows.flatMap((row) => row[at] ?? [])];
  }
}

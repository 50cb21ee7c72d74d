import { fieldsBehind, rulesFor } from "../config/rules.ts";
import type { Database } from "../database/database.ts";
import type { Reader, Row } from "../reconcile/store.ts";
import type { Model, Relation, Schema } from "../schema/model.ts";
import { type Candidate, candidatesOf } from "./candidates.ts";
import { columnsOf, type ExportColumn, type Readers } from "./columns.ts";
import { Naming } from "./naming.ts";
import { RowReader } from "./rows.ts";
import { filtered, isExportable, linkSides, referencesOf, type Selection, withReferred } from "./selection.ts";

/** Which rows to export, and how to name them. */
export interface Choice {
  readonly models: readonly Model[];
  readonly where: object | undefined;
  readonly ids: boolean;
  /** No other model may come along. */
  readonly alone: boolean;
  /** The sides of many-to-many relations that the folder's files list already. */
  readonly linked?: readonly Relation[] | undefined;
}

/** What one file will hold. */
export interface Extract {
  readonly model: Model;
  readonly columns: readonly ExportColumn[];
  readonly rows: RowReader;
  /** The config's key does not tell the rows apart. */
  readonly keyRepeats: boolean;
  /** The models that its rows may name. */
  readonly targets: readonly Model[];
  /** The rows' identities, in the order of the file. */
  order(): Promise<Row[]>;
}

/** Works out the files of an export, from the database as one transaction sees it. */
export async function extractsOf(
  database: Database,
  schema: Schema,
  choice: Choice,
  readers: Readers,
): Promise<Extract[]> {
  const { models, where, ids, alone } = choice;
  const links = linkSides(schema, models, choice.linked ?? []);
  const expect = (model: Model) => database.expect(model, [...model.fields.values()]);
  const roots = new Map<Model, Row[] | undefined>();
  for (const model of models) {
    await expect(model);
    roots.set(model, await filtered(database, model, [where, rulesFor(readers.config, model).where]));
  }
  const follow = (model: Model) =>
    referencesOf(model, links).filter(({ related }) => isExportable(related) && (!alone || related === model));
  const selection = where ? await withReferred(database, roots, follow) : roots;

  const candidates = await survey(database, schema, readers, links, [...selection.keys()], where && selection);
  const naming = new Naming(candidates, links, ids);
  const extracts: Extract[] = [];
  for (const model of [...schema.models.values()].filter((each) => selection.has(each))) {
    await expect(model);
    const columns = columnsOf(model, naming, links, readers, await database.computedFields(model));
    const rows = new RowReader(database, model, columns);
    extracts.push({
      model,
      columns,
      rows,
      keyRepeats: !roots.get(model) && candidates.get(model)!.some(({ declared, repeats }) => declared && repeats),
      targets: referencesOf(model, links).map(({ related }) => related),
      order: () => rows.sorted(selection.get(model), naming.keyOf(model)),
    });
  }
  return extracts;
}

/**
 * Every model has a say in which ids stay, so that files from separate exports fit together. But only the tables
 * that this export names are read; `closed` holds all the rows that it can name in some of them.
 */
async function survey(
  reader: Reader,
  schema: Schema,
  { config }: Readers,
  links: readonly Relation[],
  exported: readonly Model[],
  closed: Selection | undefined,
): Promise<Map<Model, Candidate[]>> {
  const reached = new Set(exported);
  for (const model of reached) for (const { related } of referencesOf(model, links)) reached.add(related);
  const candidates = new Map<Model, Candidate[]>();
  for (const model of [...schema.models.values()].filter(({ view }) => !view)) {
    const declared = fieldsBehind(model, rulesFor(config, model).key);
    candidates.set(model, await candidatesOf(reader, model, declared, reached.has(model) ? closed?.get(model) : []));
  }
  return candidates;
}

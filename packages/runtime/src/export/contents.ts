import { fieldsBehind, rulesFor } from "../config/rules.ts";
import type { Database } from "../database/database.ts";
import type { Reader, Row } from "../reconcile/store.ts";
import type { Model, Relation } from "../schema/model.ts";
import { type CandidateKey, candidateKeysOf } from "./candidate-keys.ts";
import { columnsOf, type ExportColumn } from "./columns.ts";
import { Naming } from "./naming.ts";
import type { ExportJob } from "./request.ts";
import { ExportRows } from "./rows.ts";
import { filtered, isExportable, linkSides, referencesOf, type Selection, withReferred } from "./selection.ts";

/** What one file will hold. */
export interface Contents {
  readonly model: Model;
  readonly columns: readonly ExportColumn[];
  readonly rows: ExportRows;
  /** The config's key does not tell the rows apart. */
  readonly keyRepeats: boolean;
  /** The models that its rows may name. */
  readonly referred: readonly Model[];
  /** The rows' identities, in the order of the file. */
  order(): Promise<Row[]>;
}

/** Works out the files of an export, from the database as one transaction sees it. */
export async function contentsOf(database: Database, job: ExportJob): Promise<Contents[]> {
  const {
    project: { schema },
    choice: { models, where, ids, alone },
    configs,
    destination,
  } = job;
  const links = linkSides(schema, models, destination?.existing.flatMap((file) => file.links) ?? []);
  const expect = (model: Model) => database.expect(model, [...model.fields.values()]);
  const roots = new Map<Model, Row[] | undefined>();
  for (const model of models) {
    await expect(model);
    roots.set(model, await filtered(database, model, [where, rulesFor(configs.folder, model).where]));
  }
  const follow = (model: Model) =>
    referencesOf(model, links).filter(({ related }) => isExportable(related) && (!alone || related === model));
  const selection = where ? await withReferred(database, roots, follow) : roots;

  const candidates = await candidateKeysByModel(database, job, links, [...selection.keys()], where && selection);
  const naming = new Naming(candidates, links, ids);
  const files: Contents[] = [];
  for (const model of [...schema.models.values()].filter((each) => selection.has(each))) {
    await expect(model);
    const columns = columnsOf(model, naming, links, configs, await database.computedFields(model));
    const rows = new ExportRows(database, model, columns);
    files.push({
      model,
      columns,
      rows,
      keyRepeats: !roots.get(model) && candidates.get(model)!.some(({ declared, repeats }) => declared && repeats),
      referred: referencesOf(model, links).map(({ related }) => related),
      order: () => rows.sorted(selection.get(model), naming.keyOf(model)),
    });
  }
  return files;
}

/**
 * Every model has a say in which ids stay, so that files from separate exports fit together. But only the tables
 * that this export names are read; `closed` holds all the rows that it can name in some of them.
 */
async function candidateKeysByModel(
  reader: Reader,
  { project: { schema }, configs }: ExportJob,
  links: readonly Relation[],
  exported: readonly Model[],
  closed: Selection | undefined,
): Promise<Map<Model, CandidateKey[]>> {
  const reached = new Set(exported);
  for (const model of reached) for (const { related } of referencesOf(model, links)) reached.add(related);
  const candidates = new Map<Model, CandidateKey[]>();
  for (const model of [...schema.models.values()].filter(({ view }) => !view)) {
    const declared = fieldsBehind(model, rulesFor(configs.folder, model).key);
    candidates.set(model, await candidateKeysOf(reader, model, declared, reached.has(model) ? closed?.get(model) : []));
  }
  return candidates;
}

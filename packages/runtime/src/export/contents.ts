import { fieldsBehind, rulesFor } from "../config/rules.ts";
import type { Database } from "../database/database.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Reader } from "../reconcile/store.ts";
import type { Row } from "../reconcile/stored-row.ts";
import type { Field, Model } from "../schema/model.ts";
import type { FolderFiles } from "./merge/folder.ts";
import { type NamedRows, namedRows } from "./merge/named-rows.ts";
import { refuseReferencesToSets, rowsToWrite } from "./merge/placement.ts";
import { type CandidateKey, candidateKeysOf } from "./naming/candidate-keys.ts";
import { columnsFor, columnsOf, type ExportColumn, refuseUnread, unreadAmong } from "./naming/columns.ts";
import { idsToKeep } from "./naming/ids.ts";
import { isStored } from "./naming/loose-columns.ts";
import { Naming } from "./naming/naming.ts";
import { type ExportJob, writingRules } from "./request.ts";
import { ExportRows } from "./select/rows.ts";
import { type Chosen, referencesOf } from "./select/selection.ts";
import { counterWarnings, dumpNotes, repeatWarnings, unreadWarnings, untracedWarnings } from "./warnings.ts";

/** What one file will hold. */
export interface Contents {
  readonly model: Model;
  readonly columns: readonly ExportColumn[];
  /** The fields that loading will match its rows on. */
  readonly key: readonly Field[];
  readonly rows: ExportRows;
  /** The models that its rows may name. */
  readonly referred: readonly Model[];
  /** Which rows it leaves to other files. */
  readonly notes: readonly Problem[];
  /** These hold if it has any row. */
  readonly warnings: readonly Problem[];
  /** The rows' identities, in the order of the file. */
  order(): Promise<Row[]>;
}

/** Works out the files of an export, from the database as one transaction sees it. */
export async function contentsOf(
  database: Database,
  chosen: Chosen,
  files: FolderFiles,
  job: ExportJob,
): Promise<{ all: Contents[]; warnings: Problem[] }> {
  const { selection, links } = chosen;
  const named = await namedByModel(database, chosen, files);
  const candidates = await candidateKeysByModel(database, chosen, named, job);
  const naming = new Naming(candidates, links, job.choice.ids);
  const { kept, warnings } = await idsToKeep(database, { selection, naming, files }, job);
  const placing = { reader: database, job, chosen, files, named };

  const all: Contents[] = [];
  const written = new Map<Model, readonly Row[] | undefined>();
  for (const model of chosen.models) {
    const computed = await database.computedFields(model);
    const columns = columnsOf(model, naming, { links, kept, computed }, job.configs, writingRules(model, job));
    const key = matchedOn(model, naming, kept, job);
    refuseUnread(model, [...key, ...kept], columns, job.configs.folder);
    const keyPaths = columnsFor(key, columns).map(({ path }) => path);
    const { identities, notes } = await rowsToWrite(model, keyPaths, placing);
    written.set(model, identities);
    const rows = new ExportRows(database, model, columns, named.get(model)?.restored);
    all.push({
      model,
      columns,
      key,
      rows,
      referred: referencesOf(model, links).map(({ related }) => related),
      notes,
      warnings: [
        ...(chosen.roots.get(model) ? [] : repeatWarnings(model, candidates.get(model))),
        ...untracedWarnings(named.get(model)),
        ...unreadWarnings(model, unreadAmong(columns, model, job.configs.folder)),
        ...counterWarnings({ model, key, columns }, files, job),
      ],
      order: () => rows.sorted(identities, naming.keyOf(model)),
    });
  }
  await refuseReferencesToSets(written, placing);
  return { all, warnings: [...warnings, ...dumpNotes(chosen.models, job)] };
}

/** The key that reading will choose. An id that has a column comes before any other but the config's. */
function matchedOn(model: Model, naming: Naming, kept: ReadonlySet<Field>, { configs }: ExportJob): readonly Field[] {
  const { key } = rulesFor(configs.folder, model);
  if (key) return fieldsBehind(model, key);
  return model.id.some((field) => kept.has(field)) ? model.id : naming.keyOf(model);
}

async function namedByModel(database: Database, chosen: Chosen, files: FolderFiles): Promise<Map<Model, NamedRows>> {
  const named = new Map<Model, NamedRows>();
  for (const model of new Set(files.apart.map((file) => file.model))) {
    if (!chosen.reached.has(model) || !(await isStored(database, model, [...model.fields.values()]))) continue;
    named.set(model, await namedRows(database, model, files, chosen.selection.has(model)));
  }
  return named;
}

/**
 * Every model has a say in which ids stay, so that files from separate exports fit together. But only the tables
 * that this export names are read; with `--where`, only the rows that it can name in some of them.
 */
async function candidateKeysByModel(
  reader: Reader,
  { selection, reached }: Chosen,
  named: ReadonlyMap<Model, NamedRows>,
  { project, configs, choice }: ExportJob,
): Promise<Map<Model, CandidateKey[]>> {
  const candidates = new Map<Model, CandidateKey[]>();
  for (const model of new Set([...project.schema.models.values(), ...reached].filter(({ view }) => !view))) {
    const declared = fieldsBehind(model, rulesFor(configs.folder, model).key);
    const rows = choice.where && selection.get(model);
    const keys = await candidateKeysOf(reader, model, declared, reached.has(model) ? rows : []);
    // A key that a set changes names the row only with that set, or only without.
    const holds = ({ fields }: CandidateKey) => !fields.some((field) => named.get(model)?.changed.has(field));
    candidates.set(
      model,
      keys.map((key) => ({ ...key, usable: key.usable && holds(key) })),
    );
  }
  return candidates;
}

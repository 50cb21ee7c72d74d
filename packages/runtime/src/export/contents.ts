import { fieldsBehind, rulesFor } from "../config/rules.ts";
import { type Database, isStored } from "../database/database.ts";
import type { Problem } from "../diagnostics/diagnostic.ts";
import type { Reader } from "../reconcile/store.ts";
import type { Row } from "../reconcile/stored-row.ts";
import { autoIncrementField, type Field, labelField, type Model } from "../schema/model.ts";
import type { FolderFiles } from "./merge/folder.ts";
import { type Labels, labelsByModel, refuseCounterForLabels } from "./merge/labels.ts";
import { type NamedRows, namedRows } from "./merge/named-rows.ts";
import { outsideScopeWarnings } from "./merge/outside-scope.ts";
import { refuseReferencesToSets, rowsToWrite } from "./merge/placement.ts";
import { mergeWarnings } from "./merge/warnings.ts";
import { type CandidateKey, candidateKeysOf, labelKey } from "./naming/candidate-keys.ts";
import { columnsFor, columnsOf, type ExportColumn, ignoredAmong, refuseIgnored } from "./naming/columns.ts";
import { idsToKeep } from "./naming/ids.ts";
import { generatedIds, Naming } from "./naming/naming.ts";
import { readableNames } from "./naming/readable.ts";
import { type ExportJob, writingRules } from "./request.ts";
import { ExportRows } from "./select/rows.ts";
import { type Chosen, referencesOf } from "./select/selection.ts";
import {
  counterWarnings,
  doublingWarnings,
  ignoredColumnWarnings,
  linkTableNotes,
  repeatWarnings,
  timestampWarnings,
  unmatchedWarnings,
} from "./warnings.ts";

/** The columns and rows that one exported file will hold. */
export interface Contents {
  readonly model: Model;
  readonly columns: readonly ExportColumn[];
  /** The fields on which a later run will match the file's rows. */
  readonly key: readonly Field[];
  readonly rows: ExportRows;
  /** The models that the file's rows may refer to. */
  readonly referred: readonly Model[];
  /** Notes on the rows that the file leaves out. */
  readonly notes: readonly Problem[];
  /** Warnings that apply only if the file has at least one row. */
  readonly warnings: readonly Problem[];
  /** The rows' identities, in the order of the file. */
  order(): Promise<Row[]>;
}

/** Decides the columns and rows of each exported file, from one snapshot of the database. */
export async function contentsOf(
  database: Database,
  chosen: Chosen,
  files: FolderFiles,
  job: ExportJob,
): Promise<{ all: Contents[]; warnings: Problem[] }> {
  const { selection, links } = chosen;
  const named = await namedByModel(database, chosen, files);
  const labels = await labelsByModel(database, chosen.reached, selection, files);
  const candidates = await candidateKeysByModel(database, chosen, named, job);
  const context = { reader: database, job, chosen, files, named };
  const { labelled, chosenIds } = await readableNames(candidates, labels, context);
  for (const [model, each] of labelled) labels.set(model, each);
  for (const [model, { replaceIds }] of labels) {
    if (replaceIds || labelled.has(model)) candidates.get(model)?.push(labelKey);
  }
  const naming = new Naming(candidates, links, job.choice.ids);
  const { kept: needed, warnings } = await idsToKeep(database, { selection, naming, files, labelled }, job);
  const onlyChosen = new Set(
    [...chosenIds].flatMap(([id, share]) => (share === "some" && naming.leavesOut(id) && !needed.has(id) ? id : [])),
  );
  const kept = new Set([...needed, ...chosenIds.keys()]);
  const whole = new Set([...kept].filter((id) => !onlyChosen.has(id)));
  const choice = { links, kept, labelled: new Set(labelled.keys()), onlyChosen };

  const all: Contents[] = [];
  const written = new Map<Model, readonly Row[] | undefined>();
  for (const model of chosen.models) {
    const computed = await database.computedFields(model);
    const key = matchedOn(model, naming, whole, job);
    const names = nameFields(model, key, labels.get(model));
    const columns = columnsOf(model, naming, { ...choice, computed, names }, job.configs, writingRules(model, job));
    refuseIgnored(model, [...key, ...kept], columns, job.configs.folder);
    refuseCounterForLabels(model, key, files, job);
    const keyPaths = columnsFor(key, columns).map(({ path }) => path);
    const { identities, notes } = await rowsToWrite(model, keyPaths, context);
    written.set(model, identities);
    const rows = new ExportRows(database, model, columns, labels, named.get(model)?.restored);
    all.push({
      model,
      columns,
      key,
      rows,
      referred: referencesOf(model, links).map(({ related }) => related),
      notes: [
        ...notes,
        ...(await outsideScopeWarnings(model, context)),
        ...(await mergeWarnings(model, identities, context)),
      ],
      warnings: [
        ...(chosen.roots.get(model) ? [] : repeatWarnings(model, candidates.get(model))),
        ...unmatchedWarnings(named.get(model)),
        ...ignoredColumnWarnings(model, ignoredAmong(columns, model, job.configs.folder)),
        ...counterWarnings({ model, key, columns }, files, job),
        ...timestampWarnings(model, files, job),
        ...(labelled.has(model) ? doublingWarnings(model, job) : []),
      ],
      order: () =>
        rows.sorted(identities, labelled.has(model) && autoIncrementField(model) ? model.id : naming.keyOf(model)),
    });
  }
  await refuseReferencesToSets(written, context);
  return { all, warnings: [...warnings, ...linkTableNotes(chosen.models, job)] };
}

/** The key that a later run will match on: the config's key, else an id that is exported, else the natural key. */
function matchedOn(model: Model, naming: Naming, kept: ReadonlySet<Field>, { configs }: ExportJob): readonly Field[] {
  const { key } = rulesFor(configs.folder, model);
  if (key) return fieldsBehind(model, key);
  return model.id.some((field) => kept.has(field)) ? model.id : naming.keyOf(model);
}

/** The fields of `$label` and `$was`. Rows that go by a generated id alone are renamed without `$was`, and may not have it. */
function nameFields(model: Model, key: readonly Field[], labels: Labels | undefined): Field[] {
  const names = [...new Set([...key.filter((field) => field === labelField), ...(labels?.fields ?? [])])];
  const goesById = !names.includes(labelField) && key.some((field) => generatedIds(model).includes(field));
  return goesById ? [] : names;
}

async function namedByModel(database: Database, chosen: Chosen, files: FolderFiles): Promise<Map<Model, NamedRows>> {
  const named = new Map<Model, NamedRows>();
  for (const model of new Set(files.separate.map((file) => file.model))) {
    if (!chosen.reached.has(model) || !(await isStored(database, model, [...model.fields.values()]))) continue;
    named.set(model, await namedRows(database, model, files, chosen.selection.has(model)));
  }
  return named;
}

/**
 * Finds the candidate keys of every model, because all of them decide which ids are kept, and files from separate
 * exports must fit together. Only the tables that this export reaches are read, and with `--where` only their chosen
 * rows.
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
    // A key that some set overrides would find the row only with that set, or only without it, so it is not usable.
    const holds = ({ fields }: CandidateKey) => !fields.some((field) => named.get(model)?.changed.has(field));
    candidates.set(
      model,
      keys.map((key) => ({ ...key, usable: key.usable && holds(key) })),
    );
  }
  return candidates;
}

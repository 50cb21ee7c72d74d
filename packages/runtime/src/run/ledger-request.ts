// What a run's options and folders mean for the ledger.
import path from "node:path";
import { fieldsBehind, modelConfig, rulesFor } from "../config/rules.ts";
import { withExtended } from "../config/sets.ts";
import { Dataset } from "../dataset/dataset.ts";
import { type Part, partOf } from "../dataset/part.ts";
import { isRecorded } from "../dataset/recorded.ts";
import { namesOfRow } from "../dataset/row-names.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import { Table } from "../dataset/table.ts";
import { Failure, setupError } from "../diagnostics/diagnostic.ts";
import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Project } from "../project/project.ts";
import type { RowSource } from "../reconcile/ledger/entry.ts";
import type { LedgerRequest } from "../reconcile/ledger/ledger.ts";
import { findingUniques } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import { relativePath } from "../source/paths.ts";
import { modelNamed, modelsIn, namesIn, type Prepared } from "./prepare.ts";
import type { Work } from "./work.ts";

/** The part of the request that is the same on every target. */
export type LedgerOptions = Omit<LedgerRequest, "keptByReset" | "isDatabaseEmpty">;

/** Stands for the folder of the rows that `seedbed import` loads. No run loads it, so those rows are never removed. */
const imported = "(import)";

/** Returns undefined for a project without a ledger. */
export function ledgerOptionsOf(project: Project, { dataset }: Prepared, work: Work): LedgerOptions | undefined {
  const { restore = [], overwriteEdits, acceptDataLoss = false } = work.options;
  const table = project.schema.ledger;
  if (!table) {
    if (restore.length === 0 && !overwriteEdits) return undefined;
    const message = `${overwriteEdits ? "--overwrite-edits" : "--restore"} needs a ledger, and this project has none`;
    throw new Failure({
      code: "invalid-config",
      message,
      help: "leave it out: without a ledger, every run overwrites edits",
    });
  }

  const folder = relativePath(path.resolve(project.output, project.manifest.paths.seeds), project.folder);
  const sets = ["", ...withExtended(project.config, namesIn(work.options.set))];
  const sources = new Map(
    dataset.sources.map(({ source: { set = "", file }, part }): [unknown, RowSource] => [
      part?.origin,
      work.isImport
        ? [imported, "", path.basename(file)]
        : [folder, set, relativePath(project.folder, path.resolve(file))],
    ]),
  );
  return {
    table,
    sourceOf: ({ origin }) => sources.get(origin) ?? [folder, "", ""],
    loads: ([own, set]) => !work.isImport && own === folder && sets.includes(set),
    restores: overwriteEdits ? "all" : new Set([restore].flat().flatMap((name) => rowsNamed(project, dataset, name))),
    acceptsDataLoss: acceptDataLoss,
  };
}

function rowsNamed({ schema }: Project, dataset: Dataset, argument: string): RowRef[] {
  const [, modelName, name] = /^([^:]+):(.*)$/s.exec(argument) ?? [];
  if (modelName === undefined || name === undefined) {
    throw setupError(
      `--restore ${quoted(argument)} does not name a row`,
      "give its model and its key or label, as in Plan:pro",
    );
  }
  const model = modelNamed(schema, modelName);
  const parts = dataset.table(model)?.parts.filter(isRecorded) ?? [];
  const all = parts.flatMap((part) => part.rows.slice().map((row) => ({ row, names: namesOfRow(dataset, part, row) })));
  const rows = all.filter(({ names }) => names.some(({ text }) => text === name)).map(({ row }) => row);
  if (rows.length === 1) return rows;
  if (rows.length > 1) {
    const message = `--restore ${quoted(argument)} names ${rows.length} seed rows`;
    throw new Failure({
      code: "ambiguous-reference",
      message,
      help: "give the row a $label of its own, and name it by that",
    });
  }
  const known = all.flatMap(({ names }) => names.filter(({ isSecret }) => !isSecret).map(({ text }) => text));
  const { help } = didYouMean(
    name,
    known,
    "give the row's label or its key as the file has it, with commas between a key's values; name its set too",
  );
  throw new Failure({
    code: "unknown-reference",
    message: `--restore ${quoted(argument)} names no ${model.name} that this run loads and records`,
    help,
  });
}

/** Adds an empty table for each model with `onRemove` that has no file left, since the ledger may still have its rows. */
export function withEmptiedTables(
  prepared: Prepared,
  { schema, config, configFile, folder }: Project,
  work: Work,
): Prepared {
  const { dataset, groups } = prepared;
  const only = modelsIn(work.options.only, schema);
  const tables = [...schema.models.values()].flatMap((model) => {
    const rules = rulesFor(config, model);
    const isLoaded = !work.isImport && (only.length === 0 || only.includes(model));
    if ((modelConfig(config, model).onRemove ?? "keep") === "keep" || !isLoaded || dataset.table(model)) return [];
    const key = rules.key ? fieldsBehind(model, rules.key) : findingUniques(model).at(-1);
    const empty = { headerAddress: undefined, addresses: [], batches: [], columns: [], suspected: new Set<string>() };
    const origin = { file: displayPath(configFile ?? folder) };
    // A model that has no file is not synced.
    const part: Part = partOf({ ...empty, model, rules: { ...rules, mode: "upsert" }, origin, key });
    return isRecorded({ model, rules }) ? new Table([part]) : [];
  });
  if (tables.length === 0) return prepared;
  return {
    ...prepared,
    dataset: new Dataset(dataset.sources, [...dataset.tables, ...tables], dataset.spool),
    groups: [...groups, ...tables.map((table) => ({ tables: [table], cyclic: false, steps: () => [] }))],
  };
}

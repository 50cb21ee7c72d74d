import { modelConfig } from "../../config/rules.ts";
import { withExtended } from "../../config/sets.ts";
import type { ReadSource } from "../../dataset/read-source.ts";
import { type Diagnostic, Failure } from "../../diagnostics/diagnostic.ts";
import { Findings } from "../../diagnostics/findings.ts";
import { listed } from "../../diagnostics/wording.ts";
import { readAll } from "../../run/prepare.ts";
import { isFormerField } from "../../schema/labels.ts";
import { labelField, type Model } from "../../schema/model.ts";
import { displayPath } from "../../source/input.ts";
import type { Source } from "../../source/sheet.ts";
import type { ExportJob } from "../request.ts";
import { type Destination, fileFor, isAt } from "./destination.ts";
import { addDiagnostic, type CheckedFiles, checkFiles, type FileRows } from "./folder-rows.ts";

/** The checked seed files that an export must fit in with, as they are before the export. */
export interface Folder extends CheckedFiles {
  readonly reads: readonly ReadSource[];
}

/** The folder's files, sorted by what the export does with them. */
export interface FolderFiles {
  readonly replaced: readonly FileRows[];
  readonly remaining: readonly FileRows[];
  /** The remaining files that every run with the new files loads too. */
  readonly loadedTogether: readonly FileRows[];
  /**
   * The remaining sources whose rows and values must stay out of the new files: other sets, the config's rows, and
   * nested rows.
   */
  readonly separate: readonly FileRows[];
}

/** Reads and checks the seed folder. That is skipped if every file in it is replaced, and nothing is taken over from them. */
export async function readFolder(job: ExportJob): Promise<Folder> {
  const { destination, choice, work } = job;
  const replacesAll = destination?.sources.every(
    (source) => !source.branches && isReplaced(source, choice.models, destination),
  );
  const hasNames = destination?.existing.some(({ fields }) =>
    fields.some((field) => field === labelField || isFormerField(field)),
  );
  const isFiltered = choice.where || choice.models.some((model) => modelConfig(job.configs.folder, model).where);
  const needsRows = isFiltered || hasNames || job.request.compact || job.project.schema.ledger !== undefined;
  if (!destination || (replacesAll && !needsRows)) return { reads: [], files: [], errors: [] };
  const reads = await readAll(destination.sources, destination.owner, { ...work, findings: new Findings() });
  return { reads, ...(await checkFiles(reads, job)) };
}

export function isReplaced(source: Source, models: readonly Model[], destination: Destination): boolean {
  return models.includes(source.nestedIn ?? source.model) && isAt(source, destination);
}

export function filesBy(files: readonly FileRows[], models: readonly Model[], { destination }: ExportJob): FolderFiles {
  if (!destination) return { replaced: [], remaining: [], loadedTogether: [], separate: [] };
  const remaining = files.filter(({ source }) => !isReplaced(source, models, destination));
  const sets = withExtended(destination.owner.config, destination.set === undefined ? [] : [destination.set]);
  const isLoadedTogether = ({ source }: FileRows) => source.set === undefined || sets.includes(source.set);
  // The rows of connect and connectOrCreate yield to the rows of any file, so the new files may have them.
  const isInline = ({ source, rules: { nesting } }: FileRows) =>
    source.set === destination.set &&
    (source.nestedIn ? !nesting || nesting.kind === "keyless" : !isAt(source, destination));
  const isOwnRows = ({ rules }: FileRows) => rules.nesting?.kind !== "connect";
  return {
    replaced: files.filter(({ source }) => isReplaced(source, models, destination)),
    remaining,
    loadedTogether: remaining.filter(isLoadedTogether),
    separate: remaining.filter(isOwnRows).filter((file) => !isLoadedTogether(file) || isInline(file)),
  };
}

/** Refuses the export if a file that it depends on has errors, since that file's rows and ids are then unknown. */
export function refuseErrors(folder: Folder, models: readonly Model[], job: ExportJob): void {
  const { destination, work } = job;
  if (!destination?.isSeedFolder) return;
  const replaced = new Set(models.flatMap((model) => fileFor(model, destination).replaces).map(displayPath));
  const { separate } = filesBy(folder.files, models, job);
  // A file that is replaced is still needed to tell which of a set's rows are overrides.
  const needed = folder.reads
    .filter(({ source, findings }) => findings.failed && separate.some(({ model }) => model === source.model))
    .map(({ source }) => source.file);
  // An unknown reference is no obstacle, because the export may add the missing row.
  const matters = ({ code, file = "" }: Diagnostic) =>
    code !== "unknown-reference" && (!replaced.has(file) || needed.includes(file));
  const errors = [...destination.unreadable, ...folder.errors].filter(matters);
  if (errors.length === 0) return;
  for (const error of errors) addDiagnostic(work.findings, error);
  const files = [...new Set(errors.flatMap(({ file }) => file ?? []))];
  throw new Failure({
    code: "data-loss",
    message: `the export cannot tell which rows and ids are named in ${listed(files)}, and might change what they mean`,
    help: "mend or remove what has errors, or export into another folder",
  });
}

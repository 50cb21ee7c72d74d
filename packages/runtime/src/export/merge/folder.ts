import type { ReadSource } from "../../dataset/read-source.ts";
import { type Diagnostic, Failure } from "../../diagnostics/diagnostic.ts";
import { Findings } from "../../diagnostics/findings.ts";
import { listed } from "../../diagnostics/wording.ts";
import { readAll } from "../../run/prepare.ts";
import type { Model } from "../../schema/model.ts";
import { displayPath } from "../../source/input.ts";
import type { Source } from "../../source/sheet.ts";
import type { ExportJob } from "../request.ts";
import { type Destination, fileFor, isAt } from "./destination.ts";
import { type CheckedFiles, checkFiles, type FileRows, restate } from "./folder-rows.ts";

/** The seed files that an export must fit in with, as they are before it. */
export interface Folder extends CheckedFiles {
  readonly reads: readonly ReadSource[];
}

/** The folder's files, by what an export of some models does with them. */
export interface FolderFiles {
  readonly replaced: readonly FileRows[];
  readonly staying: readonly FileRows[];
  /** Those that stay, and that every run with the new files loads too. */
  readonly alongside: readonly FileRows[];
  /** Those whose rows and values are not for the new files to take: other sets, the config's rows, and nested ones. */
  readonly apart: readonly FileRows[];
}

/** Reads nothing if the export replaces all that there is, and nothing in it can matter. */
export async function readFolder({ destination, choice, work }: ExportJob): Promise<Folder> {
  const replacesAll = destination?.sources.every(
    (source) => !source.branches && isReplaced(source, choice.models, destination),
  );
  if (!destination || (replacesAll && !choice.where)) return { reads: [], files: [], errors: [] };
  const reads = await readAll(destination.sources, destination.owner, { ...work, findings: new Findings() });
  return { reads, ...(await checkFiles(reads, work)) };
}

export function isReplaced(source: Source, models: readonly Model[], destination: Destination): boolean {
  return models.includes(source.nestedIn ?? source.model) && isAt(source, destination);
}

export function filesBy({ files }: Folder, models: readonly Model[], { destination }: ExportJob): FolderFiles {
  if (!destination) return { replaced: [], staying: [], alongside: [], apart: [] };
  const staying = files.filter(({ source }) => !isReplaced(source, models, destination));
  const isAlongside = ({ source }: FileRows) => source.set === undefined || source.set === destination.set;
  // The rows of connect and connectOrCreate give way to those of any file.
  const isInline = ({ source, rules: { nesting } }: FileRows) =>
    source.set === destination.set &&
    (source.nestedIn ? !nesting || nesting.kind === "keyless" : !isAt(source, destination));
  const isOwnRows = ({ rules }: FileRows) => rules.nesting?.kind !== "connect";
  return {
    replaced: files.filter(({ source }) => isReplaced(source, models, destination)),
    staying,
    alongside: staying.filter(isAlongside),
    apart: staying.filter(isOwnRows).filter((file) => !isAlongside(file) || isInline(file)),
  };
}

/** Of a file with an error, nobody can tell which rows and ids it names. */
export function refuseErrors(folder: Folder, models: readonly Model[], job: ExportJob): void {
  const { destination, work } = job;
  if (!destination?.isSeedFolder) return;
  const replaced = new Set(models.flatMap((model) => fileFor(model, destination).replaces).map(displayPath));
  const { apart } = filesBy(folder, models, job);
  // An old file says which of a set's rows are overrides.
  const needed = folder.reads
    .filter(({ source, findings }) => findings.failed && apart.some(({ model }) => model === source.model))
    .map(({ source }) => source.file);
  // The row that a reference misses may be just what the export brings.
  const matters = ({ code, file = "" }: Diagnostic) =>
    code !== "unknown-reference" && (!replaced.has(file) || needed.includes(file));
  const errors = [...destination.unreadable, ...folder.errors].filter(matters);
  if (errors.length === 0) return;
  for (const error of errors) restate(work.findings, error);
  const files = [...new Set(errors.flatMap(({ file }) => file ?? []))];
  throw new Failure({
    code: "data-loss",
    message: `the export cannot tell which rows and ids are named in ${listed(files)}, and might change what they mean`,
    help: "mend or remove what has errors, or export into another folder",
  });
}

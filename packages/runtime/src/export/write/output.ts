import { tmpdir } from "node:os";
import path from "node:path";
import type { CsvOptions } from "../../config/options.ts";
import { withPreset } from "../../config/presets.ts";
import { type Rules, rulesFor } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import type { Model } from "../../schema/model.ts";
import { displayPath } from "../../source/input.ts";
import type { Contents } from "../contents.ts";
import { fileFor } from "../merge/destination.ts";
import { externalCellsOf } from "../merge/external-cells.ts";
import { refuseHashes } from "../naming/columns.ts";
import { type ExportJob, writingRules } from "../request.ts";
import { loadingWarnings, lossWarnings } from "./file-warnings.ts";
import { RowFormatter } from "./row-formatter.ts";
import type { StagedFile, Staging } from "./staging.ts";

export interface ExportedFile {
  model: string;
  /** The file's path, or `-` for standard output. */
  file: string;
  rows: number;
  /** The model's other seed files, which this file replaced. */
  removed?: string[];
  /** The csv options that must be added to the config to read the file back. */
  csv?: CsvOptions;
}

/** A file that is written to the staging folder, and not yet moved into place. */
export interface WrittenFile {
  readonly model: Model;
  readonly temporary: string;
  readonly summary: ExportedFile;
}

/** The file that a model's rows go to, the files that it replaces, and the rules that it is written by. */
export function outputFor(model: Model, job: ExportJob): { file: string; replaces: string[]; rules: Rules } {
  const { file, replaces } = job.destination
    ? fileFor(model, job.destination, extensionFor(model, job))
    : { file: path.join(tmpdir(), model.name), replaces: [] };
  const rules = writingRules(model, job);
  // A `.tsv` name implies tabs, unless the options give another delimiter.
  const csv = { ...(/\.tsv(\.gz)?$/i.test(file) && { delimiter: "\t" }), ...rules.csv };
  return { file, replaces, rules: { ...rules, csv } };
}

/**
 * A new file is named `.tsv` only under a preset with tabs. Every other export writes `.csv`, whatever its delimiter.
 */
function extensionFor(model: Model, job: ExportJob): string {
  const csv = withPreset(writingRules(model, job).csv);
  return csv.preset && csv.delimiter === "\t" ? ".tsv" : ".csv";
}

/** Writes the file of one of the export's `models`. */
export async function writeFile(
  contents: Contents,
  { models, staging, warnings }: { models: readonly Model[]; staging: Staging; warnings: Findings },
  job: ExportJob,
): Promise<WrittenFile> {
  const { model } = contents;
  const { destination, request } = job;
  const { file, replaces, rules } = outputFor(model, job);
  const origin = { file: destination ? displayPath(file) : "-" };
  const warn = (problem: Problem) => warnings.add(problem, destination && { origin });

  const external =
    request.compact && destination ? await externalCellsOf(model, contents.columns, destination) : undefined;
  const formatter = new RowFormatter(contents.columns, rules, warn, external);
  const staged = staging.begin(file);
  staged.append(formatter.head(request.header !== false && !rules.csv.header));
  const rows = await writeBody(contents, formatter, staged, job);
  if (rows > 0) refuseHashes(contents, rules, job.configs.folder);
  contents.notes.forEach(warn);
  if (rows > 0) contents.warnings.forEach(warn);
  if (rows > 0) loadingWarnings(contents, rules, destination ? models : contents.referred).forEach(warn);
  if (destination) lossWarnings(destination, contents, rules).forEach(warn);

  const removed = replaces.filter((each) => each !== file).map(displayPath);
  const csv = unconfigured(contents, job);
  const summary = { model: model.name, ...origin, rows, ...(removed.length > 0 && { removed }), ...(csv && { csv }) };
  return { model, temporary: staged.temporary, summary };
}

async function writeBody(
  { model, rows, order }: Contents,
  formatter: RowFormatter,
  { append }: StagedFile,
  { work }: ExportJob,
): Promise<number> {
  const identities = await order();
  let done = 0;
  for await (const batch of rows.read(identities)) {
    append(formatter.body(batch));
    done += batch.length;
    work.options.progress?.(`Exporting ${model.name}`, done, done / identities.length);
  }
  return identities.length;
}

/** The request's csv options that a reader can neither detect nor find in the config. */
function unconfigured({ model, columns }: Contents, { configs, request }: ExportJob): CsvOptions | undefined {
  const configured = rulesFor(configs.folder, model).csv;
  const defaults = {
    delimiter: ",",
    quote: '"',
    encoding: "utf-8",
    escapeFormulas: true,
    ...withPreset({ ...configured, preset: request.csv?.preset ?? configured.preset }),
    preset: configured.preset,
  };
  const known = new Map<string, unknown>(Object.entries(defaults));
  const needed = Object.entries(request.csv ?? {}).filter(
    ([name, value]) => value !== known.get(name) && !(name === "lineSeparator" && /^[\r\n]+$/.test(String(value))),
  );
  const header = request.header === false && !configured.header && { header: columns.map((column) => column.header) };
  return needed.length > 0 || header ? { ...Object.fromEntries(needed), ...header } : undefined;
}

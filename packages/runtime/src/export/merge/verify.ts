import type { ModelConfig } from "../../config/options.ts";
import { modelConfig } from "../../config/rules.ts";
import type { ReadSource } from "../../dataset/read-source.ts";
import { type Diagnostic, Failure, Halt } from "../../diagnostics/diagnostic.ts";
import { Findings } from "../../diagnostics/findings.ts";
import { listed } from "../../diagnostics/wording.ts";
import { sourcesOfFile } from "../../formats/registry.ts";
import { readAll } from "../../run/prepare.ts";
import { fileInput } from "../../source/input.ts";
import type { Sheet } from "../../source/sheet.ts";
import { sameValue } from "../../values/codecs.ts";
import type { ExportJob } from "../request.ts";
import { outputFor, type WrittenFile } from "../write/output.ts";
import type { Destination } from "./destination.ts";
import { type Folder, isReplaced } from "./folder.ts";
import { addDiagnostic, checkFiles, type FileRows } from "./folder-rows.ts";

/**
 * Checks the seed folder as it will be after the export. A new error in a remaining file refuses the export. An error
 * in a new file is a warning, since another export may add the rows that it lacks.
 */
export async function verify(written: readonly WrittenFile[], before: Folder, warnings: Findings, job: ExportJob) {
  const { destination, work } = job;
  if (!destination?.isSeedFolder) return;
  const models = written.map(({ model }) => model);
  const remaining = before.reads.filter(({ source }) => !isReplaced(source, models, destination));
  const altersRows = ({ map, transform, where, columns }: ModelConfig) => map || transform || where || columns;
  if (remaining.length === 0 && !models.some((model) => altersRows(modelConfig(job.configs.folder, model)))) return;

  const fresh: ReadSource[] = [];
  for (const file of written) {
    const reads = await readBack(file, {}, destination, job);
    await refuseRewriting(file, reads, destination, job);
    fresh.push(...reads);
  }
  const reads = destination.set === undefined ? [...fresh, ...remaining] : [...remaining, ...fresh];
  const { errors } = await checkFiles(reads, job);
  const warned = await warnings.diagnostics();
  const known = new Set(before.errors.map(fingerprint));
  for (const error of errors) {
    if (written.some(({ summary }) => summary.file === error.file)) {
      const isWarned = ({ code, file, severity }: Diagnostic) =>
        code === error.code && file === error.file && severity === "warning";
      const message = `this file will not load: ${error.message}`;
      if (!warned.some(isWarned)) addDiagnostic(warnings, { ...error, severity: "warning", message });
    } else if (!known.has(fingerprint(error))) {
      const help = "make this row agree with the database, or export its file too";
      addDiagnostic(work.findings, {
        ...error,
        message: `after this export, ${error.message}`,
        help,
        suggestion: undefined,
      });
    }
  }
  if (work.findings.failed) throw new Halt();
}

function fingerprint({ code, file, line, column, message }: Diagnostic): string {
  return JSON.stringify([code, file, line, column, message]);
}

/** Reads a new file back, under its model's options with `changes` applied, and with the csv options that wrote it. */
async function readBack(
  { model, temporary, summary }: WrittenFile,
  changes: ModelConfig,
  { owner, set }: Destination,
  job: ExportJob,
): Promise<ReadSource[]> {
  const { file, rules } = outputFor(model, job);
  const options = { ...modelConfig(owner.config, model), csv: { ...rules.csv, ...summary.csv }, ...changes };
  const config = { ...owner.config, models: { ...owner.config.models, [model.name]: options } };
  const input = { ...fileInput(temporary), file: summary.file };
  const offered = { path: file, set, model, input, named: true, earlier: [], adjust: (sheet: Sheet) => sheet };
  const findings = new Findings();
  const sources = await sourcesOfFile(offered, { ...owner, config }, findings);
  return readAll(sources ?? [], { ...owner, config }, { ...job.work, findings });
}

/**
 * Refuses a file whose values the config's `map` or `transform` would change. Stored values have been through them
 * already.
 */
async function refuseRewriting(
  file: WrittenFile,
  reads: readonly ReadSource[],
  destination: Destination,
  job: ExportJob,
) {
  const { model, summary } = file;
  const rewriters = (["map", "transform"] as const).filter((name) => modelConfig(job.configs.folder, model)[name]);
  if (rewriters.length === 0 || summary.rows === 0) return;
  const asWritten = await readBack(file, { map: undefined, transform: undefined }, destination, job);
  const [plain] = (await checkFiles(asWritten, job)).files;
  const [loaded] = (await checkFiles(reads, job)).files;
  const changed = plain && whatDiffers(plain, loaded);
  if (!changed) return;
  const message = `these are stored values, and loading them through the config's ${listed(rewriters)} would change ${changed}`;
  const help = `make ${listed(rewriters)} leave stored values as they are, take it out of the config, or export elsewhere`;
  throw new Failure({ code: "invalid-config", message, help }, { origin: { file: summary.file } });
}

function whatDiffers(plain: FileRows, loaded: FileRows | undefined): string | undefined {
  if (loaded?.size !== plain.size) return "which rows there are";
  const changed = plain.columns.filter(({ path, field, relation }) => {
    const cellsOf = (file: FileRows) => [...file.rows].map(file.valuesAt(path) ?? (() => undefined));
    const after = cellsOf(loaded);
    return cellsOf(plain).some((value, at) => {
      const other = after[at];
      if (value === undefined || other === undefined) return value !== other;
      return !sameValue(relation?.links ? { ...field, list: true } : field, value, other);
    });
  });
  return changed.length > 0 ? listed(changed.map(({ header }) => header)) : undefined;
}

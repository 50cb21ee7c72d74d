import { tmpdir } from "node:os";
import path from "node:path";
import type { Config, CsvOptions } from "../config/options.ts";
import { type Rules, rulesFor } from "../config/rules.ts";
import { transact } from "../database/transaction.ts";
import { Failure, Halt, type Problem } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Target } from "../run/execute.ts";
import { reportOf } from "../run/outcome.ts";
import type { Work } from "../run/prepare.ts";
import type { Report } from "../run/report.ts";
import type { Model } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import { CsvWriter } from "./csv-writer.ts";
import { destinationOf, fileFor } from "./destination.ts";
import { doubtsAbout, lossesIn } from "./doubts.ts";
import { choiceOf, type ExportRequest } from "./request.ts";
import { SeedFile } from "./seed-file.ts";
import { type Extract, extractsOf } from "./snapshot.ts";
import { Staging, wouldOverwrite } from "./staging.ts";

export interface ExportedFile {
  model: string;
  /** `-` for standard output. */
  file: string;
  rows: number;
  /** The model's other seed files, whose place it took. */
  removed?: string[];
  /** What the config must say, and does not, to read the file back. */
  csv?: CsvOptions;
}

export interface ExportReport extends Report {
  files: ExportedFile[];
}

const batchBytes = 2 ** 23;
const batchRows = { first: 16, most: 5000 };

/** Writes the chosen rows as seed files, from one snapshot. Nothing appears until all of it has been read. */
export async function exportProject(
  project: Project,
  target: Target,
  request: ExportRequest,
  work: Work,
): Promise<ExportReport> {
  const { schema } = project;
  const { out, force } = request;
  const { signal, log: trace } = work.options;
  const choice = choiceOf(request, schema, work.findings);
  const destination = typeof out === "string" ? await destinationOf(project, out, work.findings) : undefined;
  const config = destination?.owner.config ?? {};
  const placeOf = (model: Model) =>
    destination ? fileFor(model, destination) : { file: path.join(tmpdir(), model.name), replaces: [] };
  const refuseExisting = (models: readonly Model[]) => {
    for (const model of models) {
      const cameAlong = destination?.isBase && !choice.models.includes(model);
      for (const file of placeOf(model).replaces) {
        if (!force) work.findings.caught(wouldOverwrite(file, "--force"));
        else if (cameAlong) work.findings.caught(wouldCut(file, model));
      }
    }
    if (work.findings.failed) throw new Halt();
  };
  // These fail before the database is asked anything.
  for (const model of choice.models) new CsvWriter(rulesOf(model, placeOf(model).file, config, request).csv);
  refuseExisting(choice.models);

  const staging = new Staging(destination?.folder ?? tmpdir());
  try {
    const warn = (problem: Problem) => work.findings.add(problem);
    const settings = { schema, config: project.config, models: choice.models, readOnly: true, signal, trace, warn };
    const { written, findings } = await target.use((prisma) =>
      transact({ ...settings, prisma }, async (database) => {
        const linked = destination?.present.flatMap(({ links }) => links);
        const extracts = await extractsOf(database, schema, { ...choice, linked }, { config, project: project.config });
        const models = extracts.map(({ model }) => model);
        refuseExisting(models);
        const findings = new Findings();
        const written = [];
        for (const extract of extracts) {
          const { model } = extract;
          const { file, replaces } = placeOf(model);
          const origin = { file: destination ? displayPath(file) : "-" };
          const warn = (problem: Problem) => findings.add(problem, destination && { origin });
          const rules = rulesOf(model, file, config, request);
          const header = request.header !== false && !rules.csv.header;
          const seedFile = new SeedFile(extract.columns, rules, warn);
          const append = staging.begin(file);
          append(seedFile.head(header));
          const rows = await writeBody(extract, seedFile, append, work);
          for (const problem of rows > 0 ? doubtsAbout(extract, rules, destination ? models : extract.targets) : [])
            warn(problem);
          for (const problem of destination ? lossesIn(destination, model) : []) warn(problem);

          const removed = replaces.filter((each) => each !== file).map(displayPath);
          const csv = unconfigured(extract, rulesFor(config, model).csv, request);
          const entry = {
            model: model.name,
            ...origin,
            rows,
            ...(removed.length > 0 && { removed }),
            ...(csv && { csv }),
          };
          written.push({ model, file, entry });
        }
        return { written, findings };
      }),
    );
    signal?.throwIfAborted();
    if (typeof out === "string") {
      refuseExisting(written.map(({ model }) => model));
      staging.commit(written.flatMap(({ entry }) => entry.removed ?? []));
    } else for await (const bytes of staging.read(written[0]!.file)) await out(bytes);
    work.findings.absorb(findings);
    return { ...(await reportOf(work.findings)), files: written.map(({ entry }) => entry) };
  } finally {
    staging.close();
  }
}

function wouldCut(file: string, { name }: Model): Failure {
  const message = `this file would keep only the rows of ${name} that the filtered rows refer to`;
  const help = "export into a set, or into another folder";
  return new Failure({ code: "data-loss", message, help }, { origin: { file: displayPath(file) } });
}

/** The request's csv options outrank the config's, and those a `.tsv` name. */
function rulesOf(model: Model, file: string, config: Config, { csv }: ExportRequest): Rules {
  const rules = rulesFor(config, model);
  return { ...rules, csv: { ...(/\.tsv(\.gz)?$/i.test(file) && { delimiter: "\t" }), ...rules.csv, ...csv } };
}

/** Batches grow while the rows are small, so that large ones are never held by the thousand. */
async function writeBody(
  { model, rows, order }: Extract,
  file: SeedFile,
  append: (bytes: Uint8Array) => void,
  { options }: Work,
): Promise<number> {
  const identities = await order();
  for (let done = 0, size = batchRows.first; done < identities.length; ) {
    const batch = identities.slice(done, done + size);
    const bytes = file.body(await rows.read(batch), (row) => rows.describe(batch[row]!));
    append(bytes);
    done += batch.length;
    size = Math.ceil(Math.min(batchRows.most, size * 8, (size * batchBytes) / bytes.length));
    options.progress?.(`Exporting ${model.name}`, done, done / identities.length);
  }
  return identities.length;
}

/** The options of the request that reading can neither find out nor has from the config. */
function unconfigured({ columns }: Extract, configured: CsvOptions, request: ExportRequest): CsvOptions | undefined {
  const defaults: CsvOptions = { delimiter: ",", quote: '"', encoding: "utf-8", escapeFormulas: true, ...configured };
  const needed = Object.entries(request.csv ?? {}).filter(
    ([name, value]) =>
      value !== defaults[name as keyof CsvOptions] && !(name === "lineSeparator" && /^[\r\n]+$/.test(String(value))),
  );
  const header = request.header === false && !configured.header && { header: columns.map((column) => column.header) };
  return needed.length > 0 || header ? { ...Object.fromEntries(needed), ...header } : undefined;
}

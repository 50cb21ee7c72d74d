import { createReadStream } from "node:fs";
import { tmpdir } from "node:os";
import type { Database } from "../database/database.ts";
import { transact } from "../database/database.ts";
import { Failure, Halt, type Problem } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import type { Project } from "../project/project.ts";
import type { Target } from "../run/execute.ts";
import { reportOf } from "../run/outcome.ts";
import type { Report } from "../run/report.ts";
import type { Work } from "../run/work.ts";
import type { Model } from "../schema/model.ts";
import { displayPath } from "../source/input.ts";
import { contentsOf } from "./contents.ts";
import { destinationOf } from "./merge/destination.ts";
import { refuseExchangedKeys } from "./merge/edited-keys.ts";
import { type Folder, filesBy, readFolder, refuseErrors } from "./merge/folder.ts";
import { refuseNestedLoss } from "./merge/nested-rows.ts";
import { withRecorded } from "./merge/recorded.ts";
import { verify } from "./merge/verify.ts";
import { choiceOf, type ExportJob, type ExportRequest } from "./request.ts";
import { choose } from "./select/selection.ts";
import { compacted, needsEmptyFile } from "./write/compact.ts";
import { CsvWriter } from "./write/csv-writer.ts";
import { type ExportedFile, outputFor, type WrittenFile, writeFile } from "./write/output.ts";
import { Staging, wouldOverwrite } from "./write/staging.ts";

export interface ExportReport extends Report {
  files: ExportedFile[];
  /** Under `compact`: the old files that were removed because their models have no rows. */
  removed?: string[];
}

/** Writes the chosen rows as seed files, from one snapshot of the database. No file changes until every row is read. */
export async function exportProject(
  project: Project,
  target: Target,
  request: ExportRequest,
  work: Work,
): Promise<ExportReport> {
  const job = await jobOf(project, request, work);
  const folder = await readFolder(job);
  const staging = new Staging(job.destination?.folder ?? tmpdir());
  try {
    const { files, warnings } = await inSnapshot(target, job, (database) => writeFiles(database, folder, staging, job));
    await verify(files, folder, warnings, job);
    work.options.signal?.throwIfAborted();
    const isEmptyAndUnneeded = ({ model, summary }: WrittenFile) =>
      request.compact && job.destination && summary.rows === 0 && !needsEmptyFile(model, job);
    const unneeded = files.filter(isEmptyAndUnneeded).map(({ model }) => outputFor(model, job));
    for (const { file } of unneeded) staging.discard(file);
    const removed = unneeded.flatMap(({ replaces }) => replaces).map(displayPath);
    const kept = files.filter((file) => !isEmptyAndUnneeded(file));
    await publish(files, removed, staging, job);
    work.findings.absorb(warnings);
    return {
      ...(await reportOf(work.findings)),
      files: kept.map(({ summary }) => summary),
      ...(removed.length > 0 && { removed }),
    };
  } finally {
    staging.close();
  }
}

/** Checks the request and the destination, so that their mistakes are reported before the database is opened. */
async function jobOf(project: Project, request: ExportRequest, work: Work): Promise<ExportJob> {
  const { out } = request;
  const asked = choiceOf(request, project.schema, work.findings);
  const destination = typeof out === "string" ? await destinationOf(project, out, work.findings) : undefined;
  // An export of all models includes each link table that already has a file in the folder.
  const linkTables = request.models?.length ? [] : (destination?.sources ?? []).filter(({ model }) => model.linksOf);
  const choice = { ...asked, models: [...new Set([...asked.models, ...linkTables.map(({ model }) => model)])] };
  const configs = { folder: destination?.owner.config ?? {}, project: project.config };
  const job = { project, request, choice, destination, configs, work };
  for (const model of choice.models) new CsvWriter(outputFor(model, job).rules.csv);
  refuseExisting(choice.models, job);
  return job;
}

function inSnapshot<T>(target: Target, job: ExportJob, body: (database: Database) => Promise<T>): Promise<T> {
  const { schema, config } = job.project;
  const { signal, log: trace } = job.work.options;
  const warn = (problem: Problem) => job.work.findings.add(problem);
  const settings = { schema, config, models: job.choice.models, readOnly: true, signal, trace, warn };
  return target.use((prisma) => transact({ ...settings, prisma }, body));
}

/**
 * Writes the files to the staging folder. Their warnings are returned, not reported, since the transaction may be
 * retried and the export may still fail.
 */
async function writeFiles(database: Database, folder: Folder, staging: Staging, job: ExportJob) {
  const listed = folder.files.flatMap(({ references }) => references.map(({ relation }) => relation));
  const chosen = await choose(database, listed, job);
  const { models } = chosen;
  refuseExisting(models, job);
  refuseErrors(folder, models, job);
  const others = filesBy(await withRecorded(database, folder.files, chosen.reached, job), models, job);
  refuseNestedLoss(others, models);
  await refuseExchangedKeys(database, others);
  const { all: whole, warnings: general } = await contentsOf(database, chosen, others, job);
  const all = job.request.compact ? await compacted(whole, others, job) : whole;
  const warnings = new Findings();
  for (const problem of general) warnings.add(problem);
  const files: WrittenFile[] = [];
  for (const contents of all) files.push(await writeFile(contents, { models, staging, warnings }, job));
  return { files, warnings };
}

async function publish(
  files: readonly WrittenFile[],
  removed: readonly string[],
  staging: Staging,
  job: ExportJob,
): Promise<void> {
  const { out } = job.request;
  if (typeof out !== "string") {
    for (const { temporary } of files) for await (const bytes of createReadStream(temporary)) await out(bytes);
    return;
  }
  const models = files.map(({ model }) => model);
  refuseExisting(models, job);
  staging.commit([...new Set([...files.flatMap(({ summary }) => summary.removed ?? []), ...removed])]);
}

function refuseExisting(models: readonly Model[], job: ExportJob): void {
  const { request, choice, destination, work } = job;
  for (const model of models) {
    const isOnlyReferenced = destination?.isBase && !choice.models.includes(model);
    for (const file of outputFor(model, job).replaces) {
      if (!request.force) work.findings.caught(wouldOverwrite(file, "--force"));
      else if (isOnlyReferenced) work.findings.caught(wouldLoseRows(file, model));
    }
  }
  if (work.findings.failed) throw new Halt();
}

function wouldLoseRows(file: string, { name }: Model): Failure {
  const message = `this file would keep only the rows of ${name} that the filtered rows refer to`;
  const help = "export into a set, or into another folder";
  return new Failure({ code: "data-loss", message, help }, { origin: { file: displayPath(file) } });
}

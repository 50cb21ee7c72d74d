import type { Project } from "../project/project.ts";
import type { Source } from "../source/sheet.ts";
import { withContext } from "./context.ts";
import type { Target } from "./execute.ts";
import type { Action } from "./options.ts";
import { noCounts, reportOf } from "./outcome.ts";
import { type Prepared, prepare, prepareEach, readAll, selectSources, type Work } from "./prepare.ts";
import type { Report } from "./report.ts";

export interface Checked {
  readonly report: Report;
  /** The base and the named sets together; or, with no set named, the base. */
  readonly prepared: Prepared;
  readonly files: number;
  readonly rows: number;
}

/** Checks the named sets as one run, or else the base and each set. It opens no database. */
export async function checkProject(project: Project, work: Work): Promise<Checked> {
  const reads = await readAll((await selectSources(project, work, true)).selected, project.config, work);
  const named = [work.options.set ?? []].flat().length > 0;
  const prepared = named ? prepare(reads, work) : prepareEach(reads, work).base;
  const rows = reads.reduce((total, { part }) => total + (part?.addresses.length ?? 0), 0);
  const files = new Set(reads.map(({ source }) => source.file)).size;
  return { report: await reportOf(work.findings, noCounts(prepared)), prepared, files, rows };
}

/** Checks the whole input, and goes to the targets only if it has no error. */
export async function load(
  action: Action,
  project: Project,
  targets: readonly Target[],
  work: Work,
  sources?: readonly Source[],
): Promise<Report> {
  const { selected, others } = sources ? { selected: sources, others: [] } : await selectSources(project, work);
  const prepared = prepare(await readAll(selected, project.config, work), work);
  if (work.findings.failed) return reportOf(work.findings, noCounts(prepared));
  const { execute } = await import("./execute.ts");
  return execute(action, project, await withContext(prepared, others, project.config, work), targets, work);
}

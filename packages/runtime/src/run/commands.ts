import type { Project } from "../project/project.ts";
import type { Source } from "../source/sheet.ts";
import { withContext } from "./context.ts";
import type { Target } from "./execute.ts";
import type { Action } from "./options.ts";
import { noCounts, reportOf } from "./outcome.ts";
import { type Prepared, prepare, prepareEach, readAll, readSelected, type Work } from "./prepare.ts";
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
  const reads = (await readSelected(project, work, true)).selected;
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
  const { selected, others } = sources
    ? { selected: await readAll(sources, project.config, work), others: { sources: [], reads: [], rankOf: () => 0 } }
    : await readSelected(project, work);
  const checked = prepare(selected, work);
  const prepared = work.findings.failed ? checked : await withContext(checked, others, project.config, work);
  if (work.findings.failed) return reportOf(work.findings, noCounts(prepared));
  const { execute } = await import("./execute.ts");
  return execute(action, project, prepared, targets, work);
}

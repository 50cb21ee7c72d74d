import type { Counts } from "../config/options.ts";
import { Spool } from "../dataset/spool.ts";
import { Failure } from "../diagnostics/diagnostic.ts";
import { Findings } from "../diagnostics/findings.ts";
import { renderDiagnostics, renderTotals } from "../diagnostics/render.ts";
import { type Prepared, writtenTables } from "./prepare.ts";
import { type Report, SeedError } from "./report.ts";
import type { Work } from "./work.ts";

export async function reportOf(findings: Findings, models: Counts[] = []): Promise<Report> {
  return { ok: !findings.failed, diagnostics: await findings.diagnostics(), models };
}

export function noCounts(prepared: Prepared): Counts[] {
  const none = { inserted: 0, updated: 0, unchanged: 0, skipped: 0, deleted: 0 };
  return writtenTables(prepared).map(({ model }) => ({ model: model.name, ...none }));
}

/** What was thrown, with the reason of an aborted signal made a `Failure`. */
export function failureOf(error: unknown, signal: AbortSignal | undefined): unknown {
  if (!signal?.aborted || error !== signal.reason) return error;
  return new Failure({
    code: "interrupted",
    message: "the run was interrupted and rolled back, so nothing was written",
  });
}

/** A problem that the user can mend becomes the body's report; anything else is a bug, and is thrown. */
export async function orReport<T extends Report>(work: Work, body: () => Promise<T>): Promise<T | Report> {
  try {
    return await body();
  } catch (error) {
    work.findings.caught(failureOf(error, work.options.signal));
    return reportOf(work.findings);
  }
}

/** Runs a command's body, with what it needs to work. */
export async function reporting<T extends Report>(
  options: Work["options"],
  body: (work: Work) => Promise<T>,
): Promise<T | Report> {
  const work = { findings: new Findings(), spool: new Spool(), options };
  try {
    return await orReport(work, () => body(work));
  } finally {
    work.spool.close();
  }
}

export function orThrow<T extends Report>(report: T, cause?: unknown): T {
  if (report.ok) return report;
  const message = `${renderTotals(report.diagnostics)}\n\n${renderDiagnostics(report.diagnostics)}`;
  throw new SeedError(message, report, cause === undefined ? undefined : { cause });
}

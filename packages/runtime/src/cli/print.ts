import path from "node:path";
import { renderAnnotations, renderDiagnostics, renderTotals } from "../diagnostics/render.ts";
import type { Action } from "../run/options.ts";
import type { Report } from "../run/report.ts";
import { planAsMarkdown, reportAsMarkdown } from "./render/markdown.ts";
import { withNaturalKeys } from "./render/natural-keys.ts";
import { paragraphs, summarize } from "./render/summary.ts";
import type { Terminal } from "./terminal.ts";

/** Prints a report in the terminal's format, and gives the exit status. `summary` is what a person reads last. */
export function printReport(terminal: Terminal, report: Report, summary = ""): Promise<number> {
  return print(terminal, report, {
    summary: async () => summary,
    markdown: async () => reportAsMarkdown(report, summary),
  });
}

/** The same for a plan, an apply or a reset, whose summary is its changes, its counts and what it came to. */
export function printRun(terminal: Terminal, action: Action, report: Report, verbose = false): Promise<number> {
  const summary = () => summarize(action, withNaturalKeys(report), terminal.paint, verbose);
  return print(terminal, report, { summary, markdown: () => planAsMarkdown(withNaturalKeys(report)) });
}

/** Each is made only for a format that shows it. */
interface Texts {
  summary(): Promise<string>;
  markdown(): Promise<string>;
}

async function print(terminal: Terminal, report: Report, { summary, markdown }: Texts): Promise<number> {
  const { format, paint } = terminal;
  const { diagnostics, ok } = report;
  const totals = renderTotals(diagnostics);
  const ending = async () => paragraphs([totals && paint(ok ? "warning" : "error", totals), await summary()]);
  const pretty = async () => paragraphs([renderDiagnostics(diagnostics, paint), await ending()]);
  const json = async () => JSON.stringify(report, null, 2);

  const annotations = format === "github" ? renderAnnotations(diagnostics, pathInRepository) : "";
  // These are the only workflow commands that are meant as such, so they do not go through `terminal.print`.
  if (annotations) await terminal.write(`${annotations}\n\n`);
  const text = await { pretty, json, github: ending, markdown }[format]();
  if (text) await terminal.print(text);
  // The exit status will be 1, though a run may have stored its rows.
  if (terminal.outputFailed) terminal.note(await pretty());
  return ok ? 0 : 1;
}

function pathInRepository(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  const relative = root ? path.relative(root, path.resolve(file)) : file;
  return relative.startsWith("..") ? file : relative.split(path.sep).join("/");
}

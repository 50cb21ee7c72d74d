import type { Paint } from "../../diagnostics/render.ts";
import { printable } from "../../diagnostics/wording.ts";
import type { Action } from "../../run/options.ts";
import type { Report } from "../../run/report.ts";
import { renderChanges, renderKept } from "./changes.ts";
import { renderCounts } from "./counts.ts";
import { verdictOf } from "./verdict.ts";

export function paragraphs(texts: readonly string[]): string {
  return texts.filter(Boolean).join("\n\n");
}

/** What a run came to on each of its targets, for a terminal. */
export async function summarize(action: Action, report: Report, paint: Paint, verbose: boolean): Promise<string> {
  if (report.targets) {
    const each = report.targets.map(
      async (target) => `${paint("bold", printable(target.url))}\n${await summarize(action, target, paint, verbose)}`,
    );
    return paragraphs(await Promise.all(each));
  }
  const verdict = verdictOf(action, report);
  if (!report.ok) return verdict;
  const kept = renderKept(report.kept, paint, verbose ? Number.POSITIVE_INFINITY : undefined);
  return paragraphs([await renderChanges(report, paint, verbose), kept, renderCounts(report.models, paint), verdict]);
}

// A report as a pull request comment. All of the user's text is inside code, where it can be neither markup nor a mention.
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { plain, renderDiagnostics, renderTotals } from "../../diagnostics/render.ts";
import { counted, printable } from "../../diagnostics/wording.ts";
import { forLog } from "../../diagnostics/workflow-commands.ts";
import type { Report } from "../../run/report.ts";
import { byKind, type Listing, notListed, renderChange, renderKept } from "./changes.ts";
import { changedRows, countsTable } from "./counts.ts";
import { paragraphs } from "./summary.ts";
import { verdictOf } from "./verdict.ts";

/** GitHub takes 65,536 characters. The rest is left for what a workflow adds. */
const mostBytes = 60_000;
/** Enough for a block's fences and the sentence that says what it leaves out. */
const frameBytes = 150;

const sizeOf = (text: string) => Buffer.byteLength(forLog(text));

/** The diagnostics, and then `summary`, which has none of the user's text. */
export function reportAsMarkdown({ diagnostics }: Report, summary: string): string {
  return paragraphs([diagnosticsBlock(diagnostics, mostBytes - sizeOf(summary)), summary]);
}

export async function planAsMarkdown(report: Report): Promise<string> {
  const sections = [
    "### Seedbed plan",
    diagnosticsBlock(report.diagnostics, report.ok ? mostBytes / 4 : mostBytes / 2),
  ];
  const targets = report.targets ?? [{ ...report, url: undefined }];
  for (const [i, target] of targets.entries()) {
    const title = target.url === undefined ? "" : `#### ${codeSpan(target.url)}`;
    const room = (mostBytes - sizeOf(paragraphs(sections))) / (targets.length - i) - sizeOf(title);
    sections.push(title, target.ok ? await outcomeOf(target, room) : "No plan could be made.");
  }
  return paragraphs(sections);
}

async function outcomeOf(report: Report, room: number): Promise<string> {
  const head = paragraphs([`**${verdictOf("plan", report)}**`, countsBlock(report, room / 3)]);
  const kept = codeBlock(
    "text",
    fitting(withShortFences(renderKept(report.kept, plain)).split("\n"), room / 4).join("\n"),
  );
  return paragraphs([head, await changesBlock(report, room - sizeOf(head) - sizeOf(kept)), kept]);
}

/** Models in which nothing changes are left out. */
function countsBlock({ models }: Report, room: number): string {
  const [titles = [], ...rows] = countsTable(models.filter((counts) => changedRows([counts]) > 0));
  if (rows.length === 0) return "";
  const line = (cells: readonly string[]) => `| ${cells.join(" | ")} |`;
  const head = [line(titles), line(titles.map((_, i) => (i === 0 ? ":--" : "--:")))];
  const lines = rows.map(([model = "", ...figures]) => line([codeSpan(model), ...figures]));
  const shown = fitting(lines, room);
  const rest = lines.length - shown.length;
  return paragraphs([[...head, ...shown].join("\n"), rest > 0 ? `And ${counted(rest, "more model")}.` : ""]);
}

/** The kinds of change take turns, so that a thousand inserts cannot crowd out one delete. */
async function changesBlock({ changes = [], omitted = 0 }: Listing, room: number): Promise<string> {
  const groups = byKind(changes).map((group) => ({ group, lines: [] as string[] }));
  let left = room - frameBytes;
  for (let turn = 0; left > 0 && groups.some(({ group }) => turn < group.length); turn++) {
    for (const { group, lines } of groups) {
      const change = group[turn];
      const text = change && withShortFences(await renderChange(change, plain, false));
      if (!text || sizeOf(text) >= left) continue;
      lines.push(text);
      left -= sizeOf(text) + 1;
    }
  }
  const shown = groups.flatMap(({ lines }) => lines);
  const rest = changes.length - shown.length + omitted;
  return paragraphs([codeBlock("diff", shown.join("\n")), rest > 0 ? notListed(rest) : ""]);
}

function diagnosticsBlock(diagnostics: readonly Diagnostic[], room: number): string {
  if (diagnostics.length === 0) return "";
  const isError = ({ severity }: Diagnostic) => severity === "error";
  const errorsFirst = [...diagnostics.filter(isError), ...diagnostics.filter((each) => !isError(each))];
  const texts = withShortFences(renderDiagnostics(errorsFirst)).split(/(?<=\n\n)/);
  const shown = fitting(texts, room);
  const totals = renderTotals(diagnostics);
  const rest = shown.length < texts.length ? "The rest do not fit in a comment. Run the command to see them." : "";
  return paragraphs([totals && `**${totals}**`, codeBlock("text", shown.join("").trimEnd()), rest]);
}

/** As many of the first texts as there is room for. */
function fitting(texts: readonly string[], room: number): string[] {
  let left = room - frameBytes;
  return texts.filter((text) => {
    left -= sizeOf(text) + 1;
    return left >= 0;
  });
}

/** A fence must be longer than any run of backticks inside it. An escape in a very long run keeps the fence short. */
function withShortFences(text: string): string {
  return text.replace(/(`{10})`/g, "$1\\u0060");
}

function fenceFor(text: string, shortest: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  return "`".repeat(Math.max(shortest, longest + 1));
}

function codeBlock(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return text && `${fence}${language}\n${text}\n${fence}`;
}

function codeSpan(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = text.includes("`") ? " " : "";
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

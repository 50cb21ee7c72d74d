import path from "node:path";
import type { Counts } from "../config/options.ts";
import { type Paint, renderAnnotations, renderDiagnostics, renderTotals } from "../diagnostics/render.ts";
import { counted, printable, quoted } from "../diagnostics/wording.ts";
import type { Change } from "../reconcile/plan/change.ts";
import type { Action } from "../run/options.ts";
import type { Report } from "../run/report.ts";
import type { Terminal } from "./terminal.ts";

/** Prints a report in the terminal's format, and gives the exit status. `summary` is what a person reads last. */
export async function printReport(terminal: Terminal, report: Report, summary = ""): Promise<number> {
  const { format, paint } = terminal;
  const { diagnostics, ok } = report;
  const totals = renderTotals(diagnostics);
  const ending = [totals && paint(ok ? "warning" : "error", totals), summary];
  const forPeople = () => paragraphs([renderDiagnostics(diagnostics, paint), ...ending]);
  if (format === "json") await terminal.print(JSON.stringify(report, null, 2));
  else {
    const annotations = format === "github" ? renderAnnotations(diagnostics, pathInRepository) : "";
    // These are the only workflow commands that are meant as such.
    if (annotations) await terminal.write(`${annotations}\n\n`);
    const text = format === "github" ? paragraphs(ending) : forPeople();
    if (text) await terminal.print(text);
  }
  // The exit status will be 1, though a run may have stored its rows.
  if (terminal.outputFailed) terminal.note(forPeople());
  return ok ? 0 : 1;
}

function paragraphs(texts: readonly string[]): string {
  return texts.filter(Boolean).join("\n\n");
}

function pathInRepository(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  const relative = root ? path.relative(root, path.resolve(file)) : file;
  return relative.startsWith("..") ? file : relative.split(path.sep).join("/");
}

export function changedRows(models: readonly Counts[]): number {
  return models.reduce((total, { inserted, updated, deleted }) => total + inserted + updated + deleted, 0);
}

/** What a plan or an apply came to, on each of its targets. */
export function summarize(action: Action, report: Report, paint: Paint, everyChange = false): string {
  if (report.targets) {
    const each = report.targets.map(
      (target) => `${paint("bold", printable(target.url))}\n${summarize(action, target, paint, everyChange)}`,
    );
    return each.join("\n\n");
  }
  if (!report.ok) {
    const unsure = report.diagnostics.some(({ code }) =>
      ["unknown-outcome", "interrupted", "partly-written"].includes(code),
    );
    return action === "plan" || unsure ? "" : "Nothing was written.";
  }
  const changed = changedRows(report.models);
  if (action === "reset") {
    const counts = report.models.length > 0 ? `${renderCounts(report.models, paint)}\n\n` : "";
    return `${counts}Emptied the tables, and wrote ${counted(changed, "row")}.`;
  }
  if (report.models.length === 0) return "There are no seed rows.";
  const skipped = report.models.some((counts) => counts.skipped > 0);
  const verdict =
    changed === 0
      ? `Nothing to change${skipped ? "; skipped rows were not compared" : ": the database has all that the seed files say"}.`
      : `${action === "plan" ? "apply would change" : "Changed"} ${counted(changed, "row")}.`;
  return [renderChanges(report, paint, everyChange), renderCounts(report.models, paint), verdict]
    .filter(Boolean)
    .join("\n\n");
}

function renderCounts(models: readonly Counts[], paint: Paint): string {
  const optional = (["skipped", "deleted"] as const).filter((kind) => models.some((counts) => counts[kind] > 0));
  const kinds = ["inserted", "updated", "unchanged", ...optional] as const;
  const nameWidth = Math.max("Model".length, ...models.map(({ model }) => model.length));
  const columns = kinds.map((kind) => {
    const figureOf = (counts: Counts) => counts[kind].toLocaleString("en-US");
    const width = Math.max(kind.length, ...models.map((counts) => figureOf(counts).length));
    return { title: kind.charAt(0).toUpperCase() + kind.slice(1), figureOf, width };
  });
  const line = (name: string, textOf: (column: (typeof columns)[number]) => string) =>
    [name.padEnd(nameWidth), ...columns.map((column) => textOf(column).padStart(column.width))].join("  ");
  const head = line("Model", ({ title }) => title);
  return [paint("bold", head), ...models.map((counts) => line(counts.model, ({ figureOf }) => figureOf(counts)))].join(
    "\n",
  );
}

const shownPerKind = 20;

const marks = {
  insert: ["added", "+"],
  update: ["warning", "~"],
  link: ["added", "+"],
  unlink: ["removed", "-"],
  delete: ["removed", "-"],
} as const;

function renderChanges({ changes = [] }: Report, paint: Paint, all: boolean): string {
  const groups = new Map<string, [Change, ...Change[]]>();
  for (const change of changes) {
    const name = `${change.model} ${change.action}`;
    const group = groups.get(name);
    if (group) group.push(change);
    else groups.set(name, [change]);
  }
  return [...groups.values()]
    .flatMap((group) => {
      const lines = (all ? group : group.slice(0, shownPerKind)).map((change) => renderChange(change, paint));
      const { model, action } = group[0];
      return lines.length < group.length
        ? [...lines, paint("dim", `  and more to ${action} in ${model}; --verbose lists up to 1,000`)]
        : lines;
    })
    .join("\n");
}

function renderChange({ model, action, key, file, line, fields }: Change, paint: Paint): string {
  const [style, mark] = marks[action];
  const pairs = (entries: [string, string | null | undefined][]) =>
    entries.map(([name, value]) => `${name} ${quoted(value ?? null)}`).join(", ");
  const where = file === undefined ? "" : paint("dim", `  ${printable(file)}${line === undefined ? "" : `:${line}`}`);
  const title = `${paint(style, `${mark} ${action}`)} ${[model, pairs(Object.entries(key))].filter(Boolean).join(" ")}`;
  const entries = Object.entries(fields);
  if (action === "update") {
    return [
      title + where,
      ...entries.map(([name, { from = null, to = null }]) => `    ${name}: ${contrast(from, to)}`),
    ].join("\n");
  }
  const values = pairs(entries.map(([name, { from, to }]) => [name, to === undefined ? from : to]));
  return `${title}${values && `: ${values}`}${where}`;
}

/** Two texts, each cut so that their first difference shows. */
function contrast(from: string | null, to: string | null): string {
  let same = 0;
  while (from && to && same < from.length && from[same] === to[same]) same++;
  const shown = [from, to].map((text) =>
    quoted(text !== null && same > 50 ? `…${text.slice(same - 20).toWellFormed()}` : text),
  );
  const looksAlike = from !== to && from?.normalize() === to?.normalize();
  return shown.join(" -> ") + (looksAlike ? " (another Unicode form)" : "");
}

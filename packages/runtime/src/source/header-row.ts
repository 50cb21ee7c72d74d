// Finds the header among the first rows of a table, above which people put titles.
import { meaningOf } from "../config/headers.ts";
import type { Rules } from "../config/rules.ts";
import type { Origin, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { listed } from "../diagnostics/wording.ts";
import type { Model } from "../schema/model.ts";
import { headerNames } from "../schema/names.ts";
import { mostColumns } from "./csv/layout.ts";
import type { HeaderContext } from "./secrets.ts";

/** How well a text does as a header: 1 for a known name, less for a likely slip, 0 for anything else. */
export type Recognise = (name: string) => number;

interface TextRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export function recogniser(model: Model, rules: Rules): Recognise {
  const scores = new Map<string, number>();
  return (name) => {
    const score = scores.get(name) ?? scoreOf(name, model, rules);
    scores.set(name, score);
    return score;
  };
}

function scoreOf(name: string, model: Model, rules: Rules): number {
  if (name.length > 200) return 0;
  const meaning = meaningOf(name, model, rules);
  if (!meaning || !("code" in meaning)) return 1;
  return "suggestion" in meaning ? 0.75 : 0;
}

export function filled(row: TextRow): string[] {
  return row.cells.filter((cell) => cell !== "");
}

export function knownIn(row: TextRow, recognise: Recognise): number {
  const names = new Set(filled(row).slice(0, mostColumns));
  return [...names].reduce((total, name) => total + recognise(name), 0);
}

/**
 * The first row, unless a later one is plainly the header and those above it plainly are not. A row that is even
 * close to being a header is never taken for a title: its mistakes are reported.
 */
export function headerIndex(rows: readonly TextRow[], recognise: Recognise): number {
  for (const [index, row] of rows.entries()) {
    const known = knownIn(row, recognise);
    if (known === 0) continue;
    // A title may happen to be one field's name, but then a row with several follows.
    const isFuller = (later: TextRow) => filled(later).length > 1 && knownIn(later, recognise) === filled(later).length;
    if (known <= 1 && filled(row).length <= 2 && rows.slice(index + 1, index + 4).some(isFuller)) continue;
    if (index === 0 || (known >= 1 && known * 2 > filled(row).length)) return index;
  }
  return 0;
}

/** Without its header, a file's first row would be reported cell by cell as unknown columns, its password too. */
export function notAHeader(names: readonly string[], { model, rules }: HeaderContext): Problem | undefined {
  const scores = names.filter(Boolean).map((name) => scoreOf(name, model, rules));
  if (rules.map || scores.includes(1) || !scores.includes(0)) return undefined;
  const help = `add a header, with names such as ${listed(headerNames(model))}; or set the csv option header or delimiter`;
  return { code: "unknown-column", message: `the first row names no field of ${model.name}`, help };
}

export function reportTitles(
  titles: readonly TextRow[],
  headerLine: number | undefined,
  origin: Origin,
  findings: Findings,
): void {
  if (titles.length === 0) return;
  const lines = titles.map(({ line }) => line).sort((a, b) => a - b);
  const message = `skipped line${lines.length > 1 ? "s" : ""} ${listed(lines.map(String))}, above the header on line ${headerLine}`;
  const help = `if that is right, set the csv option skipLines to ${lines.at(-1)}`;
  findings.add({ code: "skipped-lines", message, help }, { origin, address: lines[0] });
}

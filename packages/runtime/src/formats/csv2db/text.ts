import type { Origin } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { bodyOf, originOf, reportBroken, textBlocks } from "../../source/csv/file.ts";
import { type CsvLayout, mostColumns } from "../../source/csv/layout.ts";
import { inQuotes } from "../../source/csv/quoting.ts";
import type { BrokenRow, ScannedRow } from "../../source/csv/scanner.ts";
import { closingQuote, spansOf } from "../../source/csv/spans.ts";
import type { Syntax } from "../../source/csv/syntax.ts";
import type { Input } from "../../source/input.ts";
import type { Body } from "../../source/sheet.ts";
import { escapeRegExp } from "../../values/pattern.ts";

/** How a job's files are read: as opencsv reads them, with no header, no trimming and no text for NULL. */
export interface TextOptions {
  readonly syntax: Syntax;
  readonly encoding: string | undefined;
  readonly skipLines: number;
  readonly strictQuotes: boolean;
  readonly ignoreLeadingWhiteSpace: boolean;
  /** How many cells a row must have. */
  readonly width: number;
  /** The cells that an excerpt may show, if the file can hold secrets. */
  readonly shown: readonly number[] | undefined;
  readonly limit: number;
}

/** The rows as text, so that other threads can split them. The few that need it are respelled as standard CSV. */
export function readText(input: Input, options: TextOptions, findings: Findings): Body & { origin: Origin } {
  const { syntax, encoding, skipLines, shown } = options;
  const discretion = shown && { shown, least: options.width, most: mostColumns };
  const file = { input, encoding, syntax, skipLines, discretion };
  const layout: CsvLayout = {
    format: "csv",
    syntax: { ...syntax, escape: syntax.quote, preserveWhitespace: true },
    least: options.width,
    most: mostColumns,
    unnamed: [],
    nullStrings: [],
    quotedNulls: false,
    escapeFormulas: false,
    headerQuoted: false,
    emptyIsText: true,
  };
  const respell = respeller(options);

  const body = bodyOf(file, findings, async function* (chunks, damaged) {
    function refuse({ problem, ...row }: BrokenRow): void {
      const help = `mend the quotes, or the job's csvOptions: ${problem.help?.replace(/, or set .*/, "")}`;
      reportBroken({ ...row, problem: { ...problem, help } }, file, damaged, findings);
    }
    let left = options.limit;
    for await (const { sound, broken } of chunks) {
      const found: (BrokenRow | ScannedRow)[] = [...sound, ...broken];
      const rows = (broken.length > 0 ? found.sort((a, b) => a.line - b.line) : found).slice(0, left);
      left -= rows.length;
      const standard: ScannedRow[] = [];
      for (const row of rows) {
        // Under strictQuotes, text after a closing quote is no fault.
        const text = "problem" in row && !options.strictQuotes ? undefined : respell(row.text);
        if (text === undefined) refuse("problem" in row ? row : { ...row, problem: unclosed, offset: 0 });
        else standard.push({ text, line: row.line });
      }
      yield* textBlocks(standard, layout);
      if (left === 0) return;
    }
  });
  return { ...body, origin: originOf(file) };
}

const unclosed = { code: "malformed-csv", message: "a quote in this row is never closed", help: "close it" } as const;

/** Gives a row in standard CSV, in which spaces count; or nothing if a quote is left open. */
function respeller({
  syntax,
  strictQuotes,
  ignoreLeadingWhiteSpace,
}: TextOptions): (row: string) => string | undefined {
  const { delimiter, quote, escape: escaper } = syntax;
  const [mark, sign] = [escapeRegExp(quote), escapeRegExp(escaper)];
  const padding = `[${" \t".replace(delimiter, "")}]`;
  const ownEscape = escaper === quote ? "" : `${sign}(${sign}|${mark})|`;
  const unusual = new RegExp(`${ownEscape}${padding}${mark}|${mark}${padding}`);
  const [inside, outside] = [new RegExp(`${ownEscape}${mark}(${mark})`, "g"), new RegExp(`${ownEscape}$^`, "g")];
  const unescaped = (text: string, pattern: RegExp) => text.replace(pattern, (sequence) => sequence.slice(1));
  const joined = (cells: string[]) => cells.map((cell) => cell && inQuotes(cell, quote)).join(delimiter);

  function lenient(row: string): string {
    if (!unusual.test(row)) return row;
    let from = 0;
    const cells = spansOf(row, syntax, mostColumns + 1).map(({ start, end, quoted }) => {
      const next = row.indexOf(delimiter, end);
      const whole = row.slice(from, next < 0 ? undefined : next);
      const lead = ignoreLeadingWhiteSpace ? "" : row.slice(from, start);
      from = next + 1;
      return quoted ? lead + unescaped(row.slice(start + 1, end - 1), inside) : unescaped(whole, outside);
    });
    return joined(cells);
  }

  /** Only what stands in quotes counts. */
  function strict(row: string): string | undefined {
    const cells = [""];
    for (let i = 0; i < row.length && cells.length <= mostColumns; i++) {
      if (row[i] === delimiter) cells.push("");
      if (row[i] !== quote) continue;
      const close = closingQuote(row, i, syntax);
      if (close < 0) return undefined;
      cells[cells.length - 1] += unescaped(row.slice(i + 1, close), inside);
      i = close;
    }
    // A row with nothing in quotes is not blank, and must not vanish as if it were.
    return cells.some(Boolean) ? joined(cells) : inQuotes("", quote) + joined(cells);
  }
  return strictQuotes ? strict : lenient;
}

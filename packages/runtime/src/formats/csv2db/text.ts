import type { Origin } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { mostColumns, type TextLayout } from "../../source/csv/cells.ts";
import { inQuotes } from "../../source/csv/quoting.ts";
import type { BrokenRow } from "../../source/csv/rows.ts";
import { closingQuote, type Syntax, spansOf } from "../../source/csv/spans.ts";
import { originOf, rowsOf } from "../../source/csv/text-file.ts";
import { noteDamaged } from "../../source/damaged.ts";
import type { Input } from "../../source/input.ts";
import { locationIn } from "../../source/locate.ts";
import { blockRows, type Sheet, type TextBlock } from "../../source/sheet.ts";
import { escapeRegExp } from "../../values/pattern.ts";

/** How a job's files are read: as opencsv reads them, with no header, no trimming and no text for NULL. */
export interface Dialect {
  readonly syntax: Syntax;
  readonly encoding: string | undefined;
  readonly skipLines: number;
  readonly strictQuotes: boolean;
  readonly ignoreLeadingWhiteSpace: boolean;
  /** How many cells a row must have, and which of them no message may show. */
  readonly width: number;
  readonly secret: readonly number[];
  readonly limit: number;
}

type Body = Pick<Sheet, "origin" | "blocks" | "damaged" | "progress">;

/** The rows as text, so that other threads can split them. The few that need it are respelled as standard CSV. */
export function readText(input: Input, dialect: Dialect, findings: Findings): Body {
  const { syntax, encoding, skipLines, secret } = dialect;
  const file = { input, encoding, syntax, skipLines };
  const origin: Origin = originOf(file, secret);
  const layout: TextLayout = {
    syntax: { ...syntax, escape: syntax.quote, preserveWhitespace: true },
    least: dialect.width,
    most: mostColumns,
    unnamed: [],
    nullStrings: [],
    quotedNulls: false,
    escapeFormulas: false,
    headerQuoted: false,
    emptyIsText: true,
  };
  const respell = respeller(dialect);
  const damaged: string[] = [];
  const progress = { total: input.size, done: 0 };

  function refuse({ problem, text, line, offset }: BrokenRow): void {
    const { excerpt, ...where } = locationIn(text, line, offset, offset + 1);
    const help = `mend the quotes, or the job's csvOptions: ${problem.help?.replace(/, or set .*/, "")}`;
    findings.add(
      { ...problem, help },
      { origin, address: line, location: secret.length > 0 ? where : { ...where, excerpt } },
    );
    noteDamaged(damaged, text);
  }

  async function* blocks(): AsyncGenerator<TextBlock> {
    let left = dialect.limit;
    const listener = {
      onRead(bytes: number) {
        progress.done += bytes;
      },
      warn: (problem: BrokenRow["problem"]) => findings.add(problem, { origin }),
    };
    for await (const { texts, lines, broken } of rowsOf(file, listener)) {
      const found: (BrokenRow | { text: string; line: number })[] = texts.map((text, i) => ({ text, line: lines[i]! }));
      const rows = (broken.length > 0 ? [...found, ...broken].sort((a, b) => a.line - b.line) : found).slice(0, left);
      left -= rows.length;
      for (let from = 0; from < rows.length; from += blockRows) {
        const block = { layout, texts: [] as string[], addresses: [] as number[] };
        for (const row of rows.slice(from, from + blockRows)) {
          // Under strictQuotes, text after a closing quote is no fault.
          const text = "problem" in row && !dialect.strictQuotes ? undefined : respell(row.text);
          if (text === undefined) refuse("problem" in row ? row : { ...row, problem: unclosed, offset: 0 });
          else {
            block.texts.push(text);
            block.addresses.push(row.line);
          }
        }
        yield block;
      }
      if (left === 0) return;
    }
  }
  return { origin, blocks: blocks(), damaged, progress };
}

const unclosed = { code: "malformed-csv", message: "a quote in this row is never closed", help: "close it" } as const;

/** Gives a row in standard CSV, in which spaces count; or nothing if a quote is left open. */
function respeller({ syntax, strictQuotes, ignoreLeadingWhiteSpace }: Dialect): (row: string) => string | undefined {
  const { delimiter, quote, escape: escaper } = syntax;
  const [mark, sign] = [escapeRegExp(quote), escapeRegExp(escaper)];
  const padding = delimiter === "\t" ? " " : delimiter === " " ? "\\t" : "[ \\t]";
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

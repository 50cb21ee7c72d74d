import type { CsvOptions } from "../../config/options.ts";
import type { Position, Problem } from "../../diagnostics/diagnostic.ts";
import { suspicious } from "./doubts.ts";
import { mostColumns } from "./layout.ts";
import type { ScannedRow } from "./scanner.ts";
import { spansOf } from "./spans.ts";
import { swallowingCell } from "./swallowed-rows.ts";
import type { Syntax } from "./syntax.ts";

/** What COPY and MySQL write for a line break, a tab, a backslash and a NUL. */
export const backslashEscape = /\\[nrt\\0]|\\$/;

/** The texts for NULL that show a file to come from a tool that also writes such escapes. */
export function telltaleNulls(delimiter: string): string[] {
  return delimiter === "\t" ? ["\\N", "NULL"] : ["\\N"];
}

const mostWaiting = 1000;

const escaped = suspicious(
  "the backslashes in this cell are stored as they are, but the file writes NULL as tools do that escape with them",
  'set the csv option preset to "copy" or "mysql", whichever wrote the file; or, if they are text, escape to ""',
);

/** Watches the rows of a file without a preset for signs that it was written by other rules than it is read by. */
export class DialectWatch {
  readonly #syntax: Syntax;
  readonly #report: (problem: Problem, position: Position) => void;
  readonly #watchesQuotes: boolean;
  readonly #watchesEscapes: boolean;
  readonly #nulls: readonly string[];
  #hasNull = false;
  /** Cells with escapes, until a NULL shows that they matter. */
  readonly #waiting: Position[] = [];

  constructor(syntax: Syntax, csv: CsvOptions, report: (problem: Problem, position: Position) => void) {
    this.#syntax = syntax;
    this.#report = report;
    this.#watchesQuotes = csv.quote === undefined;
    this.#watchesEscapes = csv.escape !== "";
    this.#nulls = telltaleNulls(syntax.delimiter);
  }

  see(rows: readonly ScannedRow[]): void {
    const { quote } = this.#syntax;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      const { text } = row;
      const isOneLine = rows[i + 1]?.line === row.line + 1;
      if (this.#watchesQuotes && !isOneLine && text.includes(quote) && /[\r\n]/.test(text)) this.#seeQuotes(row);
      if (!this.#watchesEscapes) continue;
      if (!this.#hasNull && this.#nulls.some((word) => text.includes(word))) this.#seeNull(row);
      if (text.includes("\\") && backslashEscape.test(text)) this.#seeEscapes(row);
    }
  }

  #seeQuotes({ text, line }: ScannedRow): void {
    const found = swallowingCell(text, this.#syntax);
    if (!found) return;
    const message = `this quoted cell takes in ${found.lines} lines, which would be whole rows without the quotes`;
    const help = `if the quotes are text, double them inside a quoted cell, or set the csv option quote to ""; if this is one cell, set it to '"'`;
    this.#report(suspicious(message, help), { address: line, cell: found.cell });
  }

  #seeNull({ text }: ScannedRow): void {
    this.#hasNull = this.#bareCells(text).some((cell) => this.#nulls.includes(cell));
    if (this.#hasNull) for (const position of this.#waiting.splice(0)) this.#report(escaped, position);
  }

  #seeEscapes({ text, line }: ScannedRow): void {
    if (this.#waiting.length >= mostWaiting) return;
    const cell = this.#bareCells(text).findIndex((each) => backslashEscape.test(each));
    if (cell < 0) return;
    if (this.#hasNull) this.#report(escaped, { address: line, cell });
    else this.#waiting.push({ address: line, cell });
  }

  #bareCells(row: string): string[] {
    return spansOf(row, this.#syntax, mostColumns).map(({ start, end, quoted }) =>
      quoted ? "" : row.slice(start, end),
    );
  }
}

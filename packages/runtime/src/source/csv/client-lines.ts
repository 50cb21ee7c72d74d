import type { Problem } from "../../diagnostics/diagnostic.ts";
import { counted } from "../../diagnostics/wording.ts";
import { escapeRegExp } from "../../values/pattern.ts";
import { suspicious } from "./doubts.ts";
import type { CsvLayout } from "./layout.ts";
import type { Scanned, ScannedRow } from "./scanner.ts";

const noun = "(?:rows?|row\\(s\\)|records?|record\\(s\\))";

/** How psql, sqlcmd, H2, mysql, SQL*Plus and Db2 count the rows that they have printed. */
export const rowCount = new RegExp(
  `^(?:\\((\\d+) ${noun}(?: affected|, \\d+ ms)?\\)|(\\d+) ${noun} (?:selected|affected|returned|in set)\\.?(?: \\([\\d.]+ sec(?:onds)?\\))?|COPY (\\d+))$`,
);

const timing = /^(?:Completion time: \d{4}-\S+|Time: [\d.]+ ms|Elapsed: [\d:.]+)$/;

const border = /^\+-[-+]*$/;

/** Whether a line's only cell says nothing about the columns that the rows have. */
export function isClientLine(text: string): boolean {
  return border.test(text) || rowCount.test(text);
}

type Report = (problem: Problem, line: number) => void;

/** Takes out what a database's client prints around the rows: a rule under the header, and a count at the end. */
export class ClientLines {
  readonly #layout: CsvLayout;
  readonly #headerLine: number | undefined;
  readonly #report: Report;
  readonly #rule: RegExp;
  /** Lines that may be the footer, until it is clear whether any row follows. */
  #held: ScannedRow[] = [];
  #last: ScannedRow | undefined;
  #count = 0;
  #hasRule = false;

  constructor(layout: CsvLayout, headerLine: number | undefined, report: Report) {
    const between = escapeRegExp(layout.syntax.delimiter);
    this.#layout = layout;
    this.#headerLine = headerLine;
    this.#report = report;
    this.#rule = new RegExp(`^(?=.*--)(?:[-+|: ]|${between}){1,100000}$`);
  }

  /** The rows of a chunk that are surely rows. */
  take({ sound, broken }: Scanned): ScannedRow[] {
    const rows = this.#held.length > 0 ? [...this.#held, ...sound] : sound;
    const [first] = rows;
    if (first && this.#count === 0 && !this.#hasRule && this.#isRule(first)) rows.shift();
    const end = rows.findLastIndex((row, i) => i < rows.length - 4 || !this.#mayBeFooter(row));
    this.#held = rows.splice(end + 1);
    this.#count += rows.length + broken.length;
    this.#last = rows.at(-1) ?? this.#last;
    return rows;
  }

  /** The last lines, unless they are a footer. */
  finish(): ScannedRow[] {
    const held = this.#held;
    const isBorder = ({ text }: ScannedRow) => this.#hasRule && text.startsWith("+-");
    const at = held.findIndex((row) => rowCount.test(this.#wordsOf(row)));
    const [rows, footer] = [at < 0 ? held : held.slice(0, at), held[at]];
    const kept = rows.filter((row) => !isBorder(row));
    if (!footer) return kept;

    const said = Number(/\d+/.exec(footer.text)?.[0]);
    const count = this.#count + kept.filter((row) => this.#wordsOf(row) !== "").length;
    if (said === count && !this.#mayBeExported(footer)) {
      const message = `skipped line ${footer.line}, which counts the rows`;
      this.#report(
        { code: "skipped-lines", message, help: "remove it; if it is a row, put it in quotes" },
        footer.line,
      );
      return kept;
    }
    const but = said === count ? "" : `, though the file has ${counted(count, "row")} before it`;
    const message = `this line is read as a row, but it looks like a client's count of the rows${but}`;
    this.#report(suspicious(message, "remove it; if it is a row, put it in quotes"), footer.line);
    return held;
  }

  #isRule({ text, line }: ScannedRow): boolean {
    const { syntax, escapeFormulas } = this.#layout;
    if (this.#headerLine === undefined || !this.#rule.test(text) || !/---|^--$/.test(text)) return false;
    // A blank among the dashes makes them placeholders in a row.
    if (text.split(syntax.delimiter).slice(1, -1).includes("")) return false;
    const help = "remove it; if it is a row, put its cells in quotes";
    // An export writes such a row as it is only if it guards no formulas.
    if (!escapeFormulas) this.#report(suspicious("this line is read as a row, but it looks like a rule", help), line);
    else this.#report({ code: "skipped-lines", message: `skipped line ${line}, a rule under the header`, help }, line);
    this.#hasRule = escapeFormulas;
    return escapeFormulas;
  }

  /** A short line without the separators that a spreadsheet adds at its end. */
  #wordsOf({ text }: ScannedRow): string {
    const { delimiter } = this.#layout.syntax;
    let words = text.trim();
    while (words.endsWith(delimiter)) words = words.slice(0, -delimiter.length);
    return words;
  }

  #mayBeFooter(row: ScannedRow): boolean {
    const words = this.#wordsOf(row);
    return words === "" || rowCount.test(words) || timing.test(words) || (this.#hasRule && border.test(words));
  }

  /** An export has no rule, blank line or short row, and a single column of it is in order. */
  #mayBeExported(footer: ScannedRow): boolean {
    const { syntax, least } = this.#layout;
    const above = this.#last ?? { text: "", line: this.#headerLine ?? 0 };
    const isNext = footer.line === above.line + above.text.split(/\r\n?|\n/).length;
    if (this.#hasRule || !isNext || footer !== this.#held.at(-1)) return false;
    if (least > 1) return footer.text.split(syntax.delimiter).length === least;
    const written = above.text.startsWith(syntax.quote) ? above.text.slice(syntax.quote.length) : above.text;
    return written < footer.text;
  }
}

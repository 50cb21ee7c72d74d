import { iconv, isUtf8Name } from "../config/encodings.ts";
import type { CsvOptions } from "../config/options.ts";
import { csvOptions } from "../config/validate.ts";
import { Failure, type Problem } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import { inQuotes, nullStringsOf, quotesNeeded } from "../source/csv/quoting.ts";

/** The csv options that say how text is written. */
export type WritingOptions = Pick<
  CsvOptions,
  "delimiter" | "quote" | "escape" | "lineSeparator" | "nullString" | "quotedNulls" | "encoding" | "escapeFormulas"
>;

/** A text, NULL, or a blank that is not NULL. */
export type WrittenCell = string | null | undefined;

/** Names a cell of the rows at hand, as the subject of a message. */
export type CellNamer = (row: number, column: number) => string;

const formula = /^'*[=+\-@\t\r]/;
const negativeNumber = /^-\d+(?:[.,]\d+)?(?:e[+-]\d+)?$/;

/** Turns rows into the bytes of one file, such that reading gives the same cells. What it cannot write so, it refuses. */
export class CsvWriter {
  readonly #csv: CsvOptions;
  readonly #encoding: string;
  readonly #lineSeparator: string;
  readonly #nullStrings: readonly string[];
  readonly #line: (cells: readonly WrittenCell[]) => string;
  readonly needsQuotes: (text: string) => boolean;
  #started = false;

  constructor(csv: CsvOptions) {
    const [complaint] = csvOptions()(csv, ["csv"]);
    if (complaint) throw misconfigured(complaint.message, complaint.help);
    const { delimiter = ",", quote = '"', lineSeparator = "\n", nullString, quotedNulls } = csv;
    this.#csv = csv;
    this.#encoding = csv.encoding ?? "utf-8";
    this.#lineSeparator = lineSeparator;
    const nullStrings = nullStringsOf(csv);
    this.#nullStrings = nullStrings;
    const syntax = { ...csv, delimiter, quote, escape: csv.escape ?? quote };
    this.needsQuotes = quotesNeeded(syntax, nullStrings);

    const marks = [delimiter, lineSeparator, quote].filter(Boolean);
    if (marks.some((mark, i) => marks.some((other, k) => i !== k && mark.includes(other)))) {
      throw misconfigured("the delimiter, the line separator and the quote overlap", "give each its own characters");
    }
    if (quotedNulls && !quote) throw misconfigured("NULL cannot be quoted without a quote", "leave one of the two out");
    const bare = nullString && !quotedNulls ? nullString : "";
    if (bare && quotesNeeded(syntax, [])(bare)) {
      throw misconfigured(`the null string ${quoted(bare)} would need quotes`, "choose another, or have NULL quoted");
    }
    if (!this.#holds([...marks, csv.escape, nullString].join(""))) {
      throw misconfigured(`${this.#encoding} lacks a character of the csv options`, "choose another, or UTF-8");
    }

    const forNull = quotedNulls ? inQuotes(nullStrings[0], quote, csv.escape) : bare;
    const spell = (cell: WrittenCell) => {
      if (cell === null) return forNull;
      if (cell === undefined) return "";
      return this.needsQuotes(cell) ? inQuotes(cell, quote, csv.escape) : cell;
    };
    this.#line = (cells) => cells.map(spell).join(delimiter) + lineSeparator;
  }

  /** Keeps a spreadsheet from running the text. Reading takes the apostrophe off. */
  guard(text: string, mayBeNumber = false): string {
    if (this.#csv.escapeFormulas === false || !formula.test(text)) return text;
    return mayBeNumber && negativeNumber.test(text) ? text : `'${text}`;
  }

  /** The next rows of the file. `nullable` tells the columns in which the null string would be read as NULL. */
  write(rows: readonly (readonly WrittenCell[])[], name: CellNamer, nullable = (_: number) => true): Buffer {
    const refuse = (objection: (text: string, column: number) => Problem | false) => {
      for (const [row, cells] of rows.entries()) {
        for (const [column, cell] of cells.entries()) {
          const problem = typeof cell === "string" && objection(cell, column);
          if (problem) throw new Failure({ ...problem, message: `${name(row, column)} ${problem.message}` });
        }
      }
    };
    if (this.#csv.quote === "") refuse((text) => this.needsQuotes(text) && unquotable);
    if (this.#csv.quotedNulls) refuse((text, at) => nullable(at) && this.#nullStrings.includes(text) && likeNull);

    const skipped = this.#started ? "" : this.#lineSeparator.repeat(this.#csv.skipLines ?? 0);
    const text = skipped + rows.map(this.#line).join("");
    if (!this.#holds(text)) refuse((cell) => !this.#holds(cell) && this.#lacking(cell));
    const addBOM = !this.#started && /^(utf|ucs)[-_]?(16|32|2|4)/i.test(this.#encoding);
    this.#started = true;
    return isUtf8Name(this.#encoding) ? Buffer.from(text) : iconv().encode(text, this.#encoding, { addBOM });
  }

  /** iconv-lite writes `?` for a character that the encoding lacks, and does not say so. */
  #holds(text: string): boolean {
    const encoding = this.#encoding;
    if (/^(utf|ucs)/i.test(encoding)) return text.isWellFormed();
    return !text.includes("\ufffd") && iconv().decode(iconv().encode(text, encoding), encoding) === text;
  }

  #lacking(text: string): Problem {
    const character = [...text].find((each) => !this.#holds(each)) ?? text;
    const point = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return {
      code: "invalid-encoding",
      message: `has ${quoted(character)} (U+${point}), which ${this.#encoding} cannot hold`,
      help: character.isWellFormed() ? "write UTF-8, or change the value" : "remove this half of a surrogate pair",
    };
  }
}

const unquotable: Problem = {
  code: "invalid-value",
  message: "would be read as something else without quotes",
  help: "allow a quote character, or choose separators and a null string that no value has",
};

const likeNull: Problem = {
  code: "invalid-value",
  message: "is the null string, and with quoted nulls would be read as NULL",
  help: "choose another null string, or leave NULL unquoted",
};

function misconfigured(message: string, help: string | undefined): Failure {
  return new Failure({ code: "invalid-config", message, help });
}

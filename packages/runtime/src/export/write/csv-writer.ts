import { isUtf8Name } from "../../config/encodings.ts";
import { iconv } from "../../config/on-demand.cjs";
import type { CsvOptions } from "../../config/options.ts";
import { withPreset } from "../../config/presets.ts";
import { csvOptions } from "../../config/validate.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { CellSpeller } from "../../source/csv/presets/grammar.ts";
import { grammars } from "../../source/csv/presets/registry.ts";
import { inQuotes, nullStringsOf, quotesNeeded, syntaxOf } from "../../source/csv/quoting.ts";
import { spellerFor } from "../../source/csv/speller.ts";
import { swallowingCell } from "../../source/csv/swallowed-rows.ts";
import type { Syntax } from "../../source/csv/syntax.ts";

/** The csv options that say how text is written. */
export type WritingOptions = Pick<
  CsvOptions,
  | "preset"
  | "delimiter"
  | "quote"
  | "escape"
  | "lineSeparator"
  | "nullString"
  | "quotedNulls"
  | "encoding"
  | "escapeFormulas"
>;

/** A cell to write: a text, null for NULL, or undefined for a blank that is not NULL. */
export type WrittenCell = string | null | undefined;

/** Describes a cell of the rows being written, as the subject of a message. */
export type CellNamer = (row: number, column: number) => string;

const formula = /^'*[=+\-@\t\r]/;
const negativeNumber = /^-\d+(?:[.,]\d+)?(?:e[+-]\d+)?$/;

/** Turns rows into the bytes of one CSV file. It refuses any cell that would not be read back as it was given. */
export class CsvWriter {
  readonly #csv: CsvOptions;
  readonly #encoding: string;
  readonly #lineSeparator: string;
  readonly #nullStrings: readonly string[];
  readonly #syntax: Syntax;
  readonly #spell: CellSpeller;
  readonly #forNull: string;
  #started = false;

  constructor(given: CsvOptions) {
    const [complaint] = csvOptions()(given, ["csv"]);
    if (complaint) throw misconfigured(complaint.message, complaint.help);
    const csv = withPreset(given);
    const { preset, lineSeparator = "\n", nullString, quotedNulls } = csv;
    const syntax = syntaxOf(csv);
    const { delimiter, quote } = syntax;
    this.#csv = csv;
    this.#encoding = csv.encoding ?? "utf-8";
    this.#lineSeparator = lineSeparator;
    const nullStrings = nullStringsOf(csv);
    this.#nullStrings = nullStrings;
    this.#syntax = syntax;
    this.#spell = spellerFor(syntax, csv);

    const marks = [delimiter, lineSeparator, quote].filter(Boolean);
    if (marks.some((mark, i) => marks.some((other, k) => i !== k && mark.includes(other)))) {
      throw misconfigured("the delimiter, the line separator and the quote overlap", "give each its own characters");
    }
    if (quotedNulls && !quote) throw misconfigured("NULL cannot be quoted without a quote", "leave one of the two out");
    const bare = (preset || nullString) && !quotedNulls ? nullStrings[0] : "";
    if (bare && quotesNeeded(syntax, [])(bare)) {
      throw misconfigured(`the null string ${quoted(bare)} would need quotes`, "choose another, or have NULL quoted");
    }
    if (!this.#canEncode([...marks, csv.escape, nullString].join(""))) {
      throw misconfigured(`${this.#encoding} lacks a character of the csv options`, "choose another, or UTF-8");
    }

    this.#forNull = quotedNulls ? inQuotes(nullStrings[0], quote, csv.escape) : bare;
  }

  /** Whether every cell of this row is quoted. In a file of such rows, `""` is read as a blank. */
  quotesAll(cells: readonly WrittenCell[]): boolean {
    const { preset, quote } = this.#syntax;
    return !preset && quote !== "" && this.#spelled(cells).every((cell) => cell?.startsWith(quote));
  }

  /** The cells with their quotes and escapes. A cell that the syntax cannot express is undefined. */
  #spelled(cells: readonly WrittenCell[]): (string | undefined)[] {
    const { preset, delimiter, quote, escape: escaper } = this.#syntax;
    // Under a preset, NULL is the only blank there is.
    const blank = preset ? this.#forNull : "";
    const spelled = cells.map((cell) => {
      if (cell === undefined) return blank;
      return cell === null ? this.#forNull : this.#spell(cell);
    });
    const hasLineBreak = !preset && !cells.includes("") && cells.some((cell) => cell && /[\r\n]/.test(cell));
    if (!hasLineBreak || !swallowingCell(spelled.join(delimiter), this.#syntax)) return spelled;
    // The reader would take the quotes around a cell of several lines for stray ones, unless the other cells have
    // quotes too.
    return cells.map((cell, at) => (cell ? inQuotes(cell, quote, escaper) : spelled[at]));
  }

  /** Puts an apostrophe before a text that a spreadsheet would run as a formula. Reading removes the apostrophe. */
  escapeFormula(text: string, mayBeNumber = false): string {
    if (this.#csv.escapeFormulas === false || !formula.test(text)) return text;
    return mayBeNumber && negativeNumber.test(text) ? text : `'${text}`;
  }

  /** Encodes the next rows of the file. `nullable` tells in which columns the null string would be read as NULL. */
  write(rows: readonly (readonly WrittenCell[])[], name: CellNamer, nullable = (_: number) => true): Buffer {
    const refuse = (objection: (text: string, column: number) => Problem | false) => {
      for (const [row, cells] of rows.entries()) {
        for (const [column, cell] of cells.entries()) {
          const problem = typeof cell === "string" && objection(cell, column);
          if (problem) throw new Failure({ ...problem, message: `${name(row, column)} ${problem.message}` });
        }
      }
    };
    const spelled = rows.map((cells) => this.#spelled(cells));
    if (spelled.some((cells) => cells.includes(undefined)))
      refuse((text) => this.#spell(text) === undefined && unquotable);
    const { preset, delimiter } = this.#syntax;
    const lone =
      preset && grammars[preset].shortRows
        ? rows.findIndex((cells) => cells.length === 1 && typeof cells[0] !== "string")
        : -1;
    if (lone >= 0) throw new Failure({ ...loneNull, message: `${name(lone, 0)} ${loneNull.message}` });
    if (this.#csv.quotedNulls)
      refuse(
        (text, at) =>
          nullable(at) && (preset ? text === this.#nullStrings[0] : this.#nullStrings.includes(text)) && likeNull,
      );

    const skipped = this.#started ? "" : this.#lineSeparator.repeat(this.#csv.skipLines ?? 0);
    const text = skipped + spelled.map((cells) => cells.join(delimiter) + this.#lineSeparator).join("");
    if (!this.#canEncode(text)) refuse((cell) => !this.#canEncode(cell) && this.#encodingProblem(cell));
    const addBOM = !this.#started && /^(utf|ucs)[-_]?(16|32|2|4)/i.test(this.#encoding);
    this.#started = true;
    return isUtf8Name(this.#encoding) ? Buffer.from(text) : iconv().encode(text, this.#encoding, { addBOM });
  }

  /** Tests a text by a round trip, because iconv-lite silently writes `?` for a character that the encoding lacks. */
  #canEncode(text: string): boolean {
    const encoding = this.#encoding;
    if (/^(utf|ucs)/i.test(encoding)) return text.isWellFormed();
    return !text.includes("\ufffd") && iconv().decode(iconv().encode(text, encoding), encoding) === text;
  }

  #encodingProblem(text: string): Problem {
    const character = [...text].find((each) => !this.#canEncode(each)) ?? text;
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

const loneNull: Problem = {
  code: "invalid-value",
  message: "is NULL and the only cell of its row, which H2 would take for a blank line",
  help: "write another column too, or leave such rows out",
};

const likeNull: Problem = {
  code: "invalid-value",
  message: "is the null string, and with quoted nulls would be read as NULL",
  help: "choose another null string, or leave NULL unquoted",
};

function misconfigured(message: string, help: string | undefined): Failure {
  return new Failure({ code: "invalid-config", message, help });
}

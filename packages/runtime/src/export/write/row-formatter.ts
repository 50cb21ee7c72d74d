import type { Rules } from "../../config/rules.ts";
import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import { longestRow } from "../../source/sheet.ts";
import { bytesAs } from "../../values/bytes.ts";
import { isForPostgres, Objection, type Reading } from "../../values/codec.ts";
import { codecFor, sameValue } from "../../values/codecs.ts";
import type { ExternalCells } from "../merge/external-cells.ts";
import type { ExportColumn } from "../naming/columns.ts";
import type { ExportedRow } from "../select/rows.ts";
import { type CellNamer, CsvWriter, type WrittenCell } from "./csv-writer.ts";

/** In a file without a header, the reader looks at this many rows to tell whether every cell is quoted. */
const sampleRows = 30;

/** Formats one model's rows as CSV, so that the given rules read the same values back. */
export class RowFormatter {
  readonly #columns: readonly ExportColumn[];
  readonly #rules: Rules;
  readonly #writer: CsvWriter;
  readonly #reading: Reading;
  readonly #warn: (problem: Problem) => void;
  readonly #external: ExternalCells | undefined;
  #sampled = 0;
  #quotesAll = true;

  constructor(
    columns: readonly ExportColumn[],
    rules: Rules,
    warn: (problem: Problem) => void,
    external?: ExternalCells,
  ) {
    const { preset, bytes, decimal = ".", dateFormat, listSeparator } = rules.csv;
    const timeZone = rules.timeZone === "UTC" ? undefined : rules.timeZone;
    this.#columns = columns;
    this.#rules = rules;
    this.#writer = new CsvWriter(rules.csv);
    this.#reading = { convention: decimal, declared: true, preset, bytes, dateFormat, listSeparator, timeZone };
    this.#warn = warn;
    this.#external = external;
  }

  head(withHeader: boolean): Buffer {
    const headers = this.#columns.map(({ header }) => header);
    if (withHeader) [this.#sampled, this.#quotesAll] = [sampleRows, this.#writer.quotesAll(headers)];
    return this.#writer.write(
      withHeader ? [headers] : [],
      (_, at) => `the header ${headers[at]}`,
      () => false,
    );
  }

  body(rows: readonly ExportedRow[]): Buffer {
    const columns = this.#columns;
    const name: CellNamer = (row, at) => `${columns[at]?.header} of ${rows[row]?.describe()}`;
    const cells = rows.map((row) => columns.map((column) => this.#cell(column, row)));
    for (const row of cells.slice(0, sampleRows - this.#sampled)) {
      this.#sampled++;
      this.#quotesAll &&= this.#writer.quotesAll(row);
    }
    for (const [at, row] of cells.entries()) {
      if (!this.#quotesAll || !row.includes("") || !this.#writer.quotesAll(row)) continue;
      const message = `${name(at, row.indexOf(""))} is "", which is a blank where all cells are quoted`;
      throw new Failure({ code: "invalid-value", message, help: "export with a header" });
    }
    return this.#writer.write(cells, name, (at) => columns[at]?.nullable === true);
  }

  #cell(column: ExportColumn, row: ExportedRow): WrittenCell {
    const { field, nullable, header } = column;
    const value = row.valueIn(column);
    if (value === null) return nullable ? null : undefined;
    if (field.list && value === "[]" && !isForPostgres(this.#reading)) return undefined;
    const external = this.#external?.(column, value);
    if (external !== undefined) return external;
    const codec = codecFor(field);
    const text = codec.format(value, this.#reading);
    if (this.#rules.externalFiles && text.startsWith("@@")) {
      const message = `${header} of ${row.describe()} starts with @@, which externalFiles would take for a file's name`;
      throw new Failure({ code: "invalid-value", message, help: "turn externalFiles off, or export elsewhere" });
    }

    if (
      field.type === "Bytes" &&
      bytesAs(this.#reading) === "text" &&
      text.includes("\ufffd") &&
      codec.parse(text, { bytes: "text" }) !== value
    ) {
      const message = `${header} of ${row.describe()} has bytes that are no text in UTF-8`;
      throw new Failure({ code: "invalid-value", message, help: "export with --bytes hex" });
    }

    // The text is parsed back, since a database can hold what no seed file may: NaN, the year 0, a JSON number of 30
    // digits.
    const read = codec.parse(text, this.#reading);
    const refused = read instanceof Objection && read.problem.code !== "rounded-value";
    const back = read instanceof Objection ? read.value : read;
    if (refused || back === undefined || !sameValue(field, value, back) || text.length > longestRow) {
      const why = refused ? `: ${read.problem.message}` : "";
      const message = `${header} of ${row.describe()} is written as it is stored, but will not load${why}`;
      this.#warn({
        code: "invalid-value",
        severity: "warning",
        message,
        help: "change it in the file, or at its source",
      });
    }
    return this.#writer.escapeFormula(text, field.type !== "String");
  }
}

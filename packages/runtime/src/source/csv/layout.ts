import type { Syntax } from "./spans.ts";

export const mostColumns = 2000;

/** All that it takes to turn a row's text into cells. Plain data, so that it can cross to a worker thread. */
export interface CsvLayout {
  readonly format: "csv";
  readonly syntax: Syntax;
  /** How many cells a row may have. */
  readonly least: number;
  readonly most: number;
  /** Cells under no header. They must be blank. */
  readonly unnamed: readonly number[];
  /** Then no message may quote a cell under no header. */
  readonly hasSecrets?: boolean;
  readonly nullStrings: readonly string[];
  readonly quotedNulls: boolean;
  readonly escapeFormulas: boolean;
  /** Then a row that quotes every cell has no other way to leave one blank than `""`. */
  readonly headerQuoted: boolean;
  /** An empty cell is `""` even without quotes. */
  readonly emptyIsText?: boolean;
}

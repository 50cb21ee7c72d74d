import type { NullMarker } from "../null-marker.ts";
import type { Syntax } from "./syntax.ts";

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
  /** Set if such a file has NULLs without quotes all the same: the cells that are blank somewhere, where `""` is text. */
  readonly bareNulls?: readonly number[] | undefined;
  /** Under a preset, a word that is NULL where NULL can be, and text elsewhere. */
  readonly nullWord?: NullMarker | undefined;
  /** Set if cells that may stand for something else get a warning; with `nulls`, other words for NULL too. */
  readonly doubts?: { readonly nulls: boolean } | undefined;
  /** An empty cell is `""` even without quotes. */
  readonly emptyIsText?: boolean;
}

import type { Preset } from "../../config/preset-names.ts";

/** The punctuation of a CSV file. */
export interface Syntax {
  /** Set if cells and rows follow a tool's own rules. */
  readonly preset?: Preset | undefined;
  readonly delimiter: string;
  /** Empty if cells are never quoted. */
  readonly quote: string;
  readonly escape: string;
  readonly comment?: string | undefined;
  readonly preserveWhitespace?: boolean | undefined;
  readonly lineSeparator?: string | undefined;
}

/** Where a cell is in its row's text, quotes included and padding left out. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly quoted: boolean;
}

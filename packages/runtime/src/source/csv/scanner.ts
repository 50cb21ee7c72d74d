import type { Problem } from "../../diagnostics/diagnostic.ts";

export interface ScannedRow {
  readonly text: string;
  /** The physical line on which it starts. */
  readonly line: number;
}

/** A row that cannot be split into cells. */
export interface BrokenRow extends ScannedRow {
  readonly problem: Problem;
  /** Where in `text` the trouble starts. */
  readonly offset: number;
}

export interface Scanned {
  readonly sound: ScannedRow[];
  readonly broken: BrokenRow[];
}

export interface Scanner {
  /** The text after the last whole row, and the line on which it starts. */
  readonly rest: string;
  readonly line: number;
  /** The rows that this chunk completes. */
  take(chunk: string, last: boolean): Scanned;
  /** Makes the next `take` look at all the text there is. */
  flush(): void;
}

import type { Location } from "../../diagnostics/diagnostic.ts";
import { locationIn } from "../locate.ts";
import { mostColumns } from "./layout.ts";
import type { ScannedRow } from "./scanner.ts";
import { spansOf } from "./spans.ts";
import type { Span, Syntax } from "./syntax.ts";

/** What an excerpt may show of a file that can hold secrets. */
export interface Discretion {
  /** The cells that are no secrets. All others are starred out. */
  readonly shown: readonly number[];
  /** A row with fewer cells, or with text past the most, has slipped, so any of its cells may be the secret. */
  readonly least: number;
  readonly most: number;
  /** The header is shown as it is, and nothing above it is. */
  readonly headerLine?: number | undefined;
}

/** The place of one cell, or of the whole row. */
export function locateCell(
  row: ScannedRow,
  cell: number | undefined,
  syntax: Syntax,
  discretion?: Discretion,
): Location {
  const { text, line } = row;
  const spans = spansOf(text, syntax, mostColumns);
  const { start = 0, end = text.length } = cell === undefined ? {} : (spans[cell] ?? { start: text.length });
  const location = locationIn(text, line, start, end);
  if (!discretion || line === discretion.headerLine) return location;
  const shown = hasSlipped(line, spans, discretion) ? [] : discretion.shown;
  return { ...location, excerpt: locationIn(starred(text, spans, shown), line, start, end).excerpt };
}

/** The place of a character in a row that cannot be split into cells, where a secret could be anywhere. */
export function locateFault({ text, line }: ScannedRow, offset: number, discretion?: Discretion): Location {
  const { excerpt, ...where } = locationIn(text, line, offset, offset + 1);
  return discretion ? where : { ...where, excerpt };
}

function hasSlipped(line: number, spans: readonly Span[], { least, most, headerLine = 0 }: Discretion): boolean {
  return line < headerLine || spans.length < least || spans.slice(most).some(({ start, end }) => end > start);
}

/** A text of the same length, in which only the separators, the line breaks and the cells of `shown` are left. */
function starred(text: string, spans: readonly Span[], shown: readonly number[]): string {
  const stars = (part: string) => part.replace(/[^\r\n]/g, "*");
  let [result, from] = ["", 0];
  for (const [cell, { start, end }] of spans.entries()) {
    const own = text.slice(start, end);
    result += text.slice(from, start) + (shown.includes(cell) ? own : stars(own));
    from = end;
  }
  return result + stars(text.slice(from));
}

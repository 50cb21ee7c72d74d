import type { Location } from "../diagnostics/diagnostic.ts";
import { mostColumns } from "./csv/cells.ts";
import { lineBreaks } from "./csv/rows.ts";
import { type Syntax, spansOf } from "./csv/spans.ts";

/** How many characters an excerpt shows of the cell, and on either side of it. */
const room = { before: 60, cell: 80, after: 40 };

/** The place of `start` to `end` in the text of a row that begins on `line`. */
export function locationIn(row: string, line: number, start: number, end: number): Location {
  const lead = row.slice(0, start);
  const before = lead.slice(Math.max(lead.lastIndexOf("\n"), lead.lastIndexOf("\r")) + 1);
  const [rest = ""] = row.slice(start, start + 4096).split(/[\r\n]/, 1);
  const [cell, after] = [rest.slice(0, end - start), rest.slice(end - start)];
  const clip = (text: string, most: number) => (text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text);
  return {
    line: line + lineBreaks(lead),
    column: before.replace(/[\udc00-\udfff]/g, "").length + 1,
    excerpt: {
      before: before.length > room.before ? `…${before.slice(-room.before).toWellFormed()}` : before,
      cell: clip(cell, room.cell),
      after: clip(after, room.after),
    },
  };
}

/** The place of one cell, or of the whole row. The cells listed in `secret` are starred out. */
export function locateCell(
  row: string,
  line: number,
  cell: number | undefined,
  syntax: Syntax,
  secret: readonly number[] = [],
): Location {
  const spans = spansOf(row, syntax, mostColumns);
  const shown = secret.reduce((text, index) => {
    const { start = 0, end = 0 } = spans[index] ?? {};
    return text.slice(0, start) + text.slice(start, end).replace(/[^\r\n]/g, "*") + text.slice(end);
  }, row);
  const { start = 0, end = row.length } = cell === undefined ? {} : (spans[cell] ?? { start: row.length });
  return locationIn(shown, line, start, end);
}

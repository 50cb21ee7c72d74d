import type { Location } from "../diagnostics/diagnostic.ts";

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

export function lineBreaks(text: string): number {
  let count = 0;
  for (const pattern = /\r\n?|\n/g; pattern.test(text); ) count++;
  return count;
}

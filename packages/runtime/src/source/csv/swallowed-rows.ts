import { mostColumns } from "./layout.ts";
import { spansOf } from "./spans.ts";
import type { Syntax } from "./syntax.ts";

const numeric = /^\s*-?\d+(?:\.\d+)?\s*$/;

/**
 * The cell in which two stray quotes have most likely folded several rows into one: without the quotes, its lines would
 * be whole rows, with numbers where this row has them.
 */
export function swallowingCell(row: string, syntax: Syntax): { cell: number; lines: number } | undefined {
  const { delimiter } = syntax;
  const spans = spansOf(row, syntax, mostColumns);
  const filled = spans.filter(({ start, end }) => end > start);
  // Any text of several lines is whole rows of one column, and a writer that quotes every cell leaves no quote stray.
  if (spans.length < 2 || (filled.length > 1 && filled.every(({ quoted }) => quoted))) return undefined;
  const own = spans.map(({ start, end }) => row.slice(start, end));
  // Prose has a space after its commas.
  const isPadded = spans.some(({ start }) => row[start - 1] === " ");
  const isProse = (cells: readonly string[]) => !isPadded && cells.slice(1).some((each) => each.startsWith(" "));

  for (const [cell, written] of own.entries()) {
    const [first = [], ...between] = written.split(/[\r\n]+/).map((line) => line.split(delimiter));
    const last = between.pop();
    if (!last) continue;
    const isWhole = (cells: readonly string[]) =>
      cells.length === own.length &&
      cells.every((each, i) => i === cell || each === "" || numeric.test(each) || !numeric.test(own[i] ?? ""));
    const isRow = (cells: readonly string[]) => isWhole(cells) && !isProse(cells);
    const [opening, closing] = [
      [...own.slice(0, cell), ...first],
      [...last, ...own.slice(cell + 1)],
    ];
    if (isRow(opening) && isRow(closing) && between.filter(isRow).length * 2 >= between.length) {
      return { cell, lines: between.length + 2 };
    }
  }
  return undefined;
}

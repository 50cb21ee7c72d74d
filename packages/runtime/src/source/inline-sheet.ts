import type { TypedRow } from "../config/options.ts";
import { own, type Rules } from "../config/rules.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { blockRows, type CellBlock, omitted, type RawCell, type Sheet } from "./sheet.ts";

/** Rows that are objects already. A row's address is its index, which `origin` must be able to name. */
export function inlineSheet(rows: readonly TypedRow[], origin: Origin, rules: Rules): Sheet {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cellsOf = (row: TypedRow) => names.map((name) => typedCell(own(row, name)));
  async function* blocks(): AsyncGenerator<CellBlock> {
    for (let from = 0; from < rows.length; from += blockRows) {
      yield { rows: rows.slice(from, from + blockRows).map((row, i) => ({ address: from + i, cells: cellsOf(row) })) };
    }
  }
  const headers = names.map((name, cell) => ({ name, cell }));
  return { origin, rules, headers, headerAddress: undefined, blocks: blocks(), damaged: [] };
}

function typedCell(value: unknown): RawCell {
  if (value === undefined) return omitted;
  return value === null ? null : { is: "typed", value };
}

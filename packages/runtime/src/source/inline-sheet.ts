import type { TypedRow } from "../config/options.ts";
import { own } from "../config/rules.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { type HeaderContext, markSecrets } from "./secrets.ts";
import { blockRows, type CellBlock, omitted, type RawCell, type Sheet } from "./sheet.ts";

/** Rows that are objects already. A row's address is its index, which `origin` must be able to name. */
export function inlineSheet(rows: readonly TypedRow[], origin: Origin, context: HeaderContext): Sheet {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cellsOf = (row: TypedRow) => names.map((name) => typedCell(own(row, name)));
  async function* blocks(): AsyncGenerator<CellBlock> {
    for (let from = 0; from < rows.length; from += blockRows) {
      yield { rows: rows.slice(from, from + blockRows).map((row, i) => ({ address: from + i, cells: cellsOf(row) })) };
    }
  }
  const headers = markSecrets(
    names.map((name, cell) => ({ name, cell })),
    context,
  );
  return { origin, rules: context.rules, headers, headerAddress: undefined, blocks: blocks(), damaged: [] };
}

function typedCell(value: unknown): RawCell {
  if (value === undefined) return omitted;
  return value === null ? null : { is: "typed", value };
}

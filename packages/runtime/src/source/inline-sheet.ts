import type { TypedRow } from "../config/options.ts";
import type { Rules } from "../config/rules.ts";
import type { Origin } from "../diagnostics/diagnostic.ts";
import { blockRows, type CellBlock, omitted, type RawCell, type Sheet } from "./sheet.ts";

/** Rows that are objects already. A row's address is its index, which `origin` must be able to name. */
export function objectSheet(rows: readonly TypedRow[], origin: Origin, rules: Rules): Sheet {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  async function* blocks(): AsyncGenerator<CellBlock> {
    for (let from = 0; from < rows.length; from += blockRows) {
      const some = rows.slice(from, from + blockRows);
      yield {
        rows: some.map((row) => names.map((name) => (Object.hasOwn(row, name) ? typedCell(row[name]) : omitted))),
        addresses: some.map((_, i) => from + i),
      };
    }
  }
  const headers = names.map((name, cell) => ({ name, cell }));
  return { origin, rules, headers, headerLine: undefined, blocks: blocks(), damaged: [] };
}

function typedCell(value: unknown): RawCell {
  return value === undefined ? omitted : value === null ? null : { is: "typed", value };
}

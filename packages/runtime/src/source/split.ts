import type { Findings } from "../diagnostics/findings.ts";
import { splitCsv } from "./csv/cells.ts";
import { splitByPreset } from "./csv/presets/cells.ts";
import { hasPreset } from "./csv/presets/registry.ts";
import { noteDamaged } from "./damaged.ts";
import type { Block, OnMalformed, Sheet, SheetRow, TextBlock, TextLayout } from "./sheet.ts";

const splitters: Record<TextLayout["format"], (block: TextBlock, onMalformed: OnMalformed) => SheetRow[]> = {
  csv(block, onMalformed) {
    const { syntax } = block.layout;
    return hasPreset(syntax) ? splitByPreset(block, syntax, onMalformed) : splitCsv(block, onMalformed);
  },
};

/** A block's rows, on any thread. Those that were text have their cells where the source has them. */
export function splitBlock(block: Block, onMalformed: OnMalformed): readonly SheetRow[] {
  return "rows" in block ? block.rows : splitters[block.layout.format](block, onMalformed);
}

/** A block's rows, with their cells in the order of the sheet's headers. */
export function rowsIn(block: Block, { origin, headers, damaged }: Sheet, findings: Findings): readonly SheetRow[] {
  const rows = splitBlock(block, (problem, position, text) => {
    findings.add(problem, { origin, ...position });
    noteDamaged(damaged, text);
  });
  if ("rows" in block || headers.every(({ cell }, i) => cell === i)) return rows;
  return rows.map(({ address, cells }) => ({
    address,
    cells: headers.map(({ cell }) => (cell === undefined ? null : (cells[cell] ?? null))),
  }));
}

import type { MergeRange, Workbook, Sheet as Worksheet } from "hucre/xlsx";
import { own } from "../../collections/records.ts";
import { meaningOf, pathOf } from "../../config/headers.ts";
import type { Origin } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { tooManyColumns } from "../csv/cells.ts";
import { mostColumns } from "../csv/layout.ts";
import { headerIndex, notAHeader, recogniser, reportTitles } from "../header-row.ts";
import { type HeaderContext, markSecrets, takesSecrets } from "../secrets.ts";
import { BlockBuilder, type CellBlock, type Header, type RawCell, type Sheet, textOf } from "../sheet.ts";
import { Slots } from "../tree/slots.ts";
import { epochs, rawCellOf, refused, type WorkbookCell } from "./cells.ts";

/** How many of the first rows may be titles or the header. */
const sampleRows = 30;

const acrossColumns = refused(
  "this cell is merged across several columns, so it is not clear which of them it fills",
  "unmerge it; if the row is a heading, take it out",
  "ambiguous-value",
);

function cellAt({ rows, cells }: Worksheet, row: number, column: number): WorkbookCell {
  return cells?.get(`${row},${column}`) ?? { value: rows[row]?.[column] ?? null };
}

function isFilled({ value, formula }: WorkbookCell): boolean {
  return value === null ? formula !== undefined : typeof value !== "string" || value.trim() !== "";
}

/** The indexes of the rows that have something in them. */
function filledRows(sheet: Worksheet): number[] {
  return [...sheet.rows.keys()].filter((row) => sheet.rows[row]?.some((_, at) => isFilled(cellAt(sheet, row, at))));
}

export function hasCells(sheet: Worksheet): boolean {
  return filledRows(sheet).length > 0;
}

/** The texts of the first rows, among which is the header. */
export function namesIn(sheet: Worksheet): string[] {
  const rows = filledRows(sheet).slice(0, 5);
  return rows.flatMap((row) => sheet.rows[row]?.filter((value) => typeof value === "string") ?? []);
}

/** One sheet of a workbook as a table. A row's address is its number, and hidden rows and columns count like the rest. */
export function openWorksheet(
  { file, workbook, sheet }: { file: string; workbook: Workbook; sheet: Worksheet },
  context: HeaderContext,
  findings: Findings,
): Sheet | undefined {
  const { model, rules, config } = context;
  const { csv } = rules;
  const epoch = epochs[workbook.dateSystem ?? "1900"];
  const origin: Origin = {
    file,
    sheet: sheet.name,
    locate: async (all) =>
      all.map(({ address, cell }) => ({ line: address, column: cell === undefined ? cell : cell + 1 })),
  };
  const rows = filledRows(sheet).filter((row) => row >= (csv.skipLines ?? 0));
  const sample = rows.slice(0, sampleRows).map((row) => {
    const cells = (sheet.rows[row] ?? []).map((_, at) => textOf(rawCellOf(cellAt(sheet, row, at), undefined, epoch)));
    return { line: row + 1, cells: cells.map((text) => text.trim()) };
  });
  const at = csv.header ? -1 : headerIndex(sample, recogniser(model, rules));
  const [names, headerAddress] = [csv.header ?? sample[at]?.cells ?? [], sample[at]?.line];
  const body = rows.slice(at + 1);
  const columns = Array.from(
    { length: Math.max(names.length, sheet.rows[rows[0] ?? 0]?.length ?? 0) },
    (_, cell) => cell,
  )
    .filter((cell) => names[cell] || body.some((row) => isFilled(cellAt(sheet, row, cell))))
    .map((cell) => ({ name: names[cell] ?? "", cell }));
  const problem = columns.length > mostColumns ? tooManyColumns : takesSecrets(context) && notAHeader(names, context);
  if (problem) {
    findings.add(problem, { origin, address: headerAddress });
    return undefined;
  }
  reportTitles(sample.slice(0, Math.max(0, at)), headerAddress, origin, findings);

  const slots = new Slots(model, config);
  const fields = columns.map(({ name }) => (rules.map ? undefined : slots.named(name).field));
  const merges = mergesByCell(sheet, columns);
  const isTransformed = columns.map(({ name }) => {
    const meaning = meaningOf(name, model, rules);
    return meaning && !("code" in meaning) && own(rules.transform, pathOf(meaning)) !== undefined;
  });
  /** A transform sees the text as it is, and may well be there to deal with what is doubtful about it. */
  function cellFor(cell: WorkbookCell, index: number): RawCell {
    const raw = rawCellOf(cell, fields[index], epoch);
    return isTransformed[index] && typeof raw === "object" && raw?.is === "doubtful" ? raw.text : raw;
  }
  function read(row: number, column: number, index: number): RawCell {
    const merge = merges.get(`${row},${column}`);
    if (!merge) return cellFor(cellAt(sheet, row, column), index);
    const { startRow, startCol, endCol } = merge;
    const cell = cellAt(sheet, startRow, startCol);
    if (startRow < (headerAddress ?? 0) || column > startCol || !isFilled(cell)) return null;
    // A cell that is merged down a column stands for each of its rows.
    const isWide = columns.some((other) => other.cell > startCol && other.cell <= endCol);
    return isWide ? acrossColumns : cellFor(cell, index);
  }
  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for (const row of body) {
      output.add(
        columns.map(({ cell }, index) => read(row, cell, index)),
        row + 1,
      );
      if (output.isFull) yield output.take();
    }
    yield output.take();
  }
  return { origin, rules, headers: markSecrets(columns, context), headerAddress, blocks: blocks(), damaged: [] };
}

/** The merged range that each cell of these columns lies in, if any. */
function mergesByCell({ merges = [], rows }: Worksheet, columns: readonly Header[]): Map<string, MergeRange> {
  const byCell = new Map<string, MergeRange>();
  for (const merge of merges) {
    for (const { cell = -1 } of columns) {
      if (cell < merge.startCol || cell > merge.endCol) continue;
      for (let row = merge.startRow; row <= merge.endRow && row < rows.length; row++)
        byCell.set(`${row},${cell}`, merge);
    }
  }
  return byCell;
}

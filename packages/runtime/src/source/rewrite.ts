import { meaningOf, pathOf } from "../config/headers.ts";
import type { TextRow } from "../config/options.ts";
import { own } from "../config/rules.ts";
import { messageOf } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Model } from "../schema/model.ts";
import { cellsOf } from "./csv-sheet.ts";
import { noteDamaged } from "./damaged.ts";
import { externalCell } from "./external-file.ts";
import { blockRows, type CellBlock, type Header, omitted, type RawCell, type Sheet, textOf } from "./sheet.ts";

/** A row as cells by header. */
type Named = Map<string, RawCell>;

/** Applies `map`, then `transform`, then `externalFiles`. Each new row keeps the line of the row that it came from. */
export function rewrite(sheet: Sheet, model: Model, folder: string, findings: Findings): Sheet {
  const { rules } = sheet;
  if (!rules.map && !rules.transform && !rules.externalFiles) return sheet;

  const headers: Header[] = rules.map ? [] : [...sheet.headers];
  const transforms = new Map<string, ReturnType<typeof transformFor>>();

  function transformFor(header: string) {
    const meaning = meaningOf(header, model, rules);
    return meaning && !("code" in meaning) ? own(rules.transform, pathOf(meaning)) : undefined;
  }

  async function mapRow(row: Named): Promise<Named[]> {
    if (!rules.map) return [row];
    const emitted: Named[] = [];
    await rules.map(textRow(row), (values) => {
      emitted.push(new Map(Object.entries(values).map(([name, value]) => [name, cellFor(value, row.get(name))])));
    });
    for (const name of new Set(emitted.flatMap((each) => [...each.keys()]))) {
      if (headers.some((header) => header.name === name)) continue;
      headers.push(sheet.headers.find((header) => header.name === name) ?? { name, cell: undefined });
    }
    return emitted;
  }

  async function finish(row: Named): Promise<RawCell[]> {
    const texts = rules.transform && textRow(row);
    const cells: RawCell[] = [];
    for (const { name } of headers) {
      if (!transforms.has(name)) transforms.set(name, transformFor(name));
      const [transform, given] = [transforms.get(name), row.has(name) ? row.get(name)! : omitted];
      const cell =
        transform && given !== omitted ? cellFor((await transform(textOf(given), texts!)) ?? null, given) : given;
      cells.push(rules.externalFiles ? externalCell(cell, folder) : cell);
    }
    return cells;
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    for await (const block of sheet.blocks) {
      const input = cellsOf(block, sheet, findings);
      let output = { rows: [] as RawCell[][], lines: [] as number[] };
      let bytes = 0;
      for (const [i, cells] of input.rows.entries()) {
        const line = input.lines[i]!;
        const row: Named = new Map(
          sheet.headers.map(({ name }, at) => [name, at < cells.length ? cells[at]! : omitted]),
        );
        try {
          for (const each of await mapRow(row)) {
            const finished = await finish(each);
            output.rows.push(finished);
            output.lines.push(line);
            for (const cell of finished)
              bytes += typeof cell === "object" && cell?.is === "content" ? cell.bytes.length : 0;
          }
        } catch (error) {
          const message = `map or transform threw for this row: ${messageOf(error)}`;
          findings.add(
            { code: "hook-error", message, help: "mend the row, or the function" },
            { origin: sheet.origin, line },
          );
          noteDamaged(sheet.damaged, cells.map(textOf).join(" "));
        }
        if (output.rows.length >= blockRows || bytes > 2 ** 22) {
          yield output;
          [output, bytes] = [{ rows: [], lines: [] }, 0];
        }
      }
      yield output;
    }
  }
  return { ...sheet, headers, blocks: blocks() };
}

function textRow(row: Named): TextRow {
  return Object.fromEntries([...row].map(([name, cell]) => [name, textOf(cell)]));
}

/** The cell for what a function gave. Text that it left alone keeps its meaning: a quoted `""`, a NULL. */
function cellFor(value: unknown, original: RawCell | undefined): RawCell {
  if (original !== undefined && value === textOf(original)) return original;
  if (value === undefined) return omitted;
  if (value === null || value === "") return null;
  if (typeof value === "string" && value.isWellFormed()) return value;
  return { is: "typed", value };
}

import { own } from "../collections/records.ts";
import { meaningOf, pathOf } from "../config/headers.ts";
import type { TextRow } from "../config/options.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Model } from "../schema/model.ts";
import { noteDamaged } from "./damaged.ts";
import { isUnread } from "./environment.ts";
import { externalCell, withItems } from "./external-file.ts";
import { cellFor, emittedBy, type MapRow, type NamedCells, textRow, threw } from "./functions.ts";
import {
  BlockBuilder,
  type CellBlock,
  faultIn,
  type Header,
  omitted,
  type RawCell,
  type Sheet,
  textOf,
} from "./sheet.ts";
import { rowsIn } from "./split.ts";

/** Applies `map`, then `transform`, then `externalFiles`. Each new row keeps the address of the row that it came from. */
export function rewrite(sheet: Sheet, model: Model, folder: string, findings: Findings): Sheet {
  const { rules, origin } = sheet;
  if (!rules.map && !rules.transform && !rules.externalFiles) return sheet;
  if (rules.map) reportTwins(sheet, findings);

  const headers: Header[] = [];
  const columns = new Map<string, ReturnType<typeof columnFor>>();
  /** Which of the user's functions is running, for the message if it throws. */
  let running = "map";

  function columnFor(name: string) {
    const meaning = meaningOf(name, model, rules);
    if (!meaning || "code" in meaning) return undefined;
    const path = pathOf(meaning);
    return { path, transform: own(rules.transform, path), isList: meaning.field?.list || meaning.relations[0]?.list };
  }

  function addHeader(header: Header): void {
    headers.push(header);
    columns.set(header.name, columnFor(header.name));
  }

  async function mapRow(map: MapRow, row: NamedCells, address: number): Promise<NamedCells[]> {
    running = "map";
    const placeOf = (name?: string) => ({
      origin,
      address,
      cell: sheet.headers.find((each) => each.name === name)?.cell,
    });
    const emitted = await emittedBy(map, row, { model, rules, placeOf, findings });
    if (!emitted) noteDamaged(sheet.damaged, [...row.values()].map(textOf).join(" "));
    for (const name of (emitted ?? []).flatMap((each) => [...each.keys()])) {
      if (!columns.has(name)) addHeader(sheet.headers.find((each) => each.name === name) ?? { name, cell: undefined });
    }
    return emitted ?? [];
  }

  async function finish(row: NamedCells): Promise<RawCell[]> {
    let texts: TextRow | undefined;
    const cells: RawCell[] = [];
    for (const { name } of headers) {
      const column = columns.get(name);
      let cell = orOmitted(row.get(name));
      if (column?.transform && cell !== omitted && !namesNestedRow(cell) && !isUnread(cell) && !faultIn(cell)) {
        texts ??= textRow(row);
        running = `the transform of ${column.path}`;
        cell = cellFor((await column.transform(textOf(cell), texts)) ?? null, cell);
      }
      if (column && rules.externalFiles)
        cell = externalCell(column.isList ? withItems(cell, rules.csv.listSeparator) : cell, folder);
      cells.push(cell);
    }
    return cells;
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for await (const block of sheet.blocks) {
      passHeadersOn();
      for (const { address, cells } of rowsIn(block, sheet, findings)) {
        const row: NamedCells = new Map(sheet.headers.map(({ name }, at) => [name, orOmitted(cells[at])]));
        try {
          for (const each of rules.map ? await mapRow(rules.map, row, address) : [row]) {
            output.add(await finish(each), address);
            if (output.isFull) yield output.take();
          }
        } catch (error) {
          findings.add(threw(running, error, sheet.headers, cells), { origin, address });
          noteDamaged(sheet.damaged, cells.map(textOf).join(" "));
        }
      }
      yield output.take();
    }
  }

  function passHeadersOn(): void {
    if (!rules.map) for (const header of sheet.headers.slice(headers.length)) addHeader(header);
  }

  passHeadersOn();
  return { ...sheet, headers, blocks: blocks() };
}

/** `map` gets cells by name, so it would never see the first of two. */
function reportTwins({ headers, origin, headerAddress }: Sheet, findings: Findings): void {
  const seen = new Set<string>();
  for (const { name, cell } of headers) {
    if (seen.has(name)) {
      const message = `there are two columns ${quoted(name)}, and map can see only one`;
      const help = "rename one, or name all columns with the csv options header and skipLines";
      findings.add({ code: "duplicate-column", message, help }, { origin, address: headerAddress, cell });
    }
    seen.add(name);
  }
}

/** The nesting says which row such a cell means, so there is nothing in it to rewrite. */
function namesNestedRow(cell: RawCell): boolean {
  if (typeof cell === "string" || cell === null) return false;
  return cell.is === "items" ? cell.items.some(namesNestedRow) : cell.is === "copy" || cell.is === "mark";
}

function orOmitted(cell: RawCell | undefined): RawCell {
  return cell === undefined ? omitted : cell;
}

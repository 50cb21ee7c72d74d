import { types } from "node:util";
import { own } from "../collections/records.ts";
import { envsIn } from "../config/env.ts";
import { isRecord } from "../config/expectations.ts";
import { meaningOf, pathOf } from "../config/headers.ts";
import type { TextRow } from "../config/options.ts";
import type { Rules } from "../config/rules.ts";
import { messageOf } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Model } from "../schema/model.ts";
import { noteDamaged } from "./damaged.ts";
import { isUnread } from "./environment.ts";
import { externalCell, withItems } from "./external-file.ts";
import { withoutSecrets } from "./secrets.ts";
import { BlockBuilder, type CellBlock, type Header, omitted, type RawCell, type Sheet, textOf } from "./sheet.ts";
import { rowsIn } from "./split.ts";

/** A row as cells by header. */
type NamedCells = Map<string, RawCell>;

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

  async function mapRow(map: NonNullable<Rules["map"]>, row: NamedCells, address: number): Promise<NamedCells[]> {
    const emitted: NamedCells[] = [];
    let returned = false;
    running = "map";
    await map(textRow(row), (values) => {
      if (returned) {
        const message = "map called emit after it had returned, so that row would be lost";
        findings.add({ code: "hook-error", message, help: "make map async, and await its work" }, { origin, address });
      }
      if (!isRecord(values)) throw new Error("emit takes one row, as an object");
      emitted.push(new Map(Object.entries(values).map(([name, value]) => [name, cellFor(value, row.get(name))])));
    });
    returned = true;
    for (const name of emitted.flatMap((each) => [...each.keys()])) {
      if (!columns.has(name)) addHeader(sheet.headers.find((each) => each.name === name) ?? { name, cell: undefined });
    }
    return emitted;
  }

  async function finish(row: NamedCells): Promise<RawCell[]> {
    let texts: TextRow | undefined;
    const cells: RawCell[] = [];
    for (const { name } of headers) {
      const column = columns.get(name);
      let cell = orOmitted(row.get(name));
      if (column?.transform && cell !== omitted && !namesNestedRow(cell) && !isUnread(cell)) {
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
          const message = `${running} threw for this row: ${withoutSecrets(messageOf(error), sheet.headers, cells)}`;
          findings.add({ code: "hook-error", message, help: "mend the row, or the function" }, { origin, address });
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

function textRow(row: NamedCells): TextRow {
  return Object.fromEntries([...row].map(([name, cell]) => [name, textOf(cell)]));
}

/** The cell for what a function gave. Text that it left alone keeps its meaning: a quoted `""`, a NULL. */
function cellFor(value: unknown, original: RawCell | undefined): RawCell {
  if (original !== undefined && value === textOf(original)) return original;
  if (value === undefined) return omitted;
  if (value === null || value === "") return null;
  if (typeof value === "string" && value.isWellFormed()) return value;
  if (envsIn(value).length > 0) throw new Error("a value is env(), which is for rows and insertValues");
  if (types.isPromise(value)) throw new Error("a value is a promise, which it did not await");
  if (typeof value === "function") throw new Error("a value is a function, which it did not call");
  return { is: "typed", value };
}

import { meaningOf } from "../../config/headers.ts";
import type { Rules } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { counted, listed, quoted } from "../../diagnostics/wording.ts";
import type { Field, Model } from "../../schema/model.ts";
import { externalCell } from "../../source/external-file.ts";
import { BlockBuilder, type CellBlock, type Header, omitted, type RawCell, type Sheet } from "../../source/sheet.ts";

export type Via = NonNullable<Header["via"]>;

export interface CellReading {
  readonly model: Model;
  /** For a column that is a reference, the target's columns that it names. */
  readonly references: ReadonlyMap<Field, readonly Via[]>;
  /** The columns whose header ends in `[]`. */
  readonly lists: ReadonlySet<string>;
  readonly allowSql: boolean;
  /** The seed folder, and the one in it that holds the file. */
  readonly folder: string;
  readonly from: string;
}

export function sqlNotAllowed(what: string): Problem {
  const help = "if you trust this file as you would a script, set allowSql: true in seed.config.ts";
  return { code: "sql-not-allowed", message: `${what} is SQL, which a data file may run only with allowSql`, help };
}

/** The model's own field that a header stands for, if any. */
export function fieldOfHeader(header: string, model: Model, rules: Rules): Field | undefined {
  const meaning = meaningOf(header, model, rules);
  return meaning && !("code" in meaning) && meaning.relations.length === 0 ? meaning.field : undefined;
}

/** Gives `!!`, `@@`, `|`, `##` and base-2 digits their meaning. A reference becomes a column for each of its parts. */
export function interpret(sheet: Sheet, reading: CellReading): Sheet {
  const headers: Header[] = [];
  const readers: ((cell: RawCell, row: RawCell[]) => void)[] = [];

  function followHeaders(): void {
    for (const header of sheet.headers.slice(readers.length)) {
      const field = fieldOfHeader(header.name, reading.model, sheet.rules);
      const vias = field && reading.references.get(field);
      const isList = reading.lists.has(header.name);
      headers.push(...(vias?.map((via) => ({ ...header, via })) ?? [header]));
      readers.push((cell, row) => {
        if (vias) row.push(...partsOf(cell, vias, reading));
        else row.push(meaningOfCell(isList ? itemsIn(cell) : cell, field, reading));
      });
    }
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for await (const { rows, addresses: lines } of sheet.blocks as AsyncIterable<CellBlock>) {
      followHeaders();
      for (const [i, cells] of rows.entries()) {
        const row: RawCell[] = [];
        for (const [at, cell] of cells.entries()) readers[at]!(cell, row);
        output.add(row, lines[i]!);
        if (output.isFull) yield output.take();
      }
      yield output.take();
    }
  }
  followHeaders();
  return { ...sheet, headers, blocks: blocks() };
}

const sqlNull = /^!!\s*null$/i;

function refused(problem: Problem): RawCell {
  return { is: "problem", problem };
}

function itemsIn(cell: RawCell): RawCell {
  if (typeof cell !== "string" || sqlNull.test(cell)) return cell;
  return { is: "items", items: cell.split("|").flatMap((item) => (item === "" ? [] : item.trim())) };
}

function meaningOfCell(cell: RawCell, field: Field | undefined, reading: CellReading): RawCell {
  if (typeof cell === "object" && cell?.is === "items") {
    if (!field || field.list) return { is: "items", items: cell.items.map((item) => literal(item, field, reading)) };
    const message = `this is a list, but ${field.name} is none`;
    return refused({ code: "invalid-value", message, help: "give one value, under a header without []" });
  }
  if (typeof cell !== "string" || !cell.startsWith("!!")) return literal(cell, field, reading);
  // DEFAULT is no expression, so it cannot be evaluated. Leaving the column out comes to the same on insert.
  if (/^!!\s*default$/i.test(cell)) return omitted;
  if (!sqlNull.test(cell))
    return reading.allowSql ? { is: "sql", sql: cell.slice(2) } : refused(sqlNotAllowed("a cell that starts with !!"));
  if (!field || field.optional || field.list) return null;
  const message = `${field.name} is required, so it cannot be NULL`;
  return refused({ code: "missing-value", message, help: "give a value, or make the field optional" });
}

function literal(cell: RawCell, field: Field | undefined, { folder, from }: CellReading): RawCell {
  if (typeof cell !== "string" || cell === "") return cell;
  if (cell.startsWith("@@")) return externalCell(cell, folder, from);
  return field?.type === "Bytes" ? bytesOf(cell) : cell;
}

/** As Java writes a BigInteger: the fewest bytes that hold the number and its sign. */
function bytesOf(digits: string): RawCell {
  if (!/^[+-]?[01]+$/.test(digits)) {
    const help = "in a DBSeeder file, write bytes as 0s and 1s, or name a file with @@path";
    return refused({ code: "invalid-value", message: `${quoted(digits)} is not a base-2 number`, help });
  }
  const magnitude = BigInt(`0b${digits.replace(/^[+-]/, "")}`);
  const number = digits.startsWith("-") ? -magnitude : magnitude;
  const size = Math.floor((number < 0n ? ~number : number).toString(2).length / 8) + 1;
  const hex = BigInt.asUintN(size * 8, number).toString(16);
  return `0x${hex.padStart(size * 2, "0")}`;
}

function partsOf(cell: RawCell, vias: readonly Via[], reading: CellReading): RawCell[] {
  const only = (problem: Problem) => vias.map(() => refused(problem));
  if (typeof cell !== "string") return vias.map(() => cell);
  if (cell === "" || sqlNull.test(cell)) return vias.map(() => null);
  if (cell.startsWith("!!")) {
    if (!reading.allowSql) return only(sqlNotAllowed("a cell that starts with !!"));
    return only({ code: "invalid-value", message: "a reference cannot be SQL", help: "name the row by its values" });
  }
  const parts = vias.length === 1 ? [cell] : cell.split("##");
  if (parts.length === vias.length) return parts.map((part, i) => literal(part, vias[i]!.field, reading));
  const message = `${quoted(cell)} has ${counted(parts.length, "part")}, but its reference has ${vias.length}`;
  const help = `give ${listed(vias.map(({ field }) => field.column))}, with ## between them`;
  return only({ code: "invalid-value", message, help });
}

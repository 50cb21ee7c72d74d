import { meaningOf } from "../../config/headers.ts";
import type { Rules } from "../../config/rules.ts";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { counted, listed, quoted } from "../../diagnostics/wording.ts";
import type { Field, Model } from "../../schema/model.ts";
import { isSecret } from "../../schema/secret.ts";
import { externalCell } from "../../source/external-file.ts";
import { BlockBuilder, type CellBlock, type Header, omitted, type RawCell, type Sheet } from "../../source/sheet.ts";
import { rowsIn } from "../../source/split.ts";

export type Via = NonNullable<Header["via"]>;

export interface CellContext {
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
export function interpret(sheet: Sheet, context: CellContext, findings: Findings): Sheet {
  const headers: Header[] = [];
  /** For each column as it is written, what its cell becomes. */
  const readers: ((cell: RawCell) => RawCell[])[] = [];

  function followHeaders(): void {
    for (const header of sheet.headers.slice(readers.length)) {
      const field = fieldOfHeader(header.name, context.model, sheet.rules);
      const vias = field && context.references.get(field);
      const isList = context.lists.has(header.name);
      headers.push(...(vias?.map((via) => ({ ...header, via })) ?? [header]));
      readers.push((cell) =>
        vias ? partsOf(cell, vias, context) : [meaningOfCell(isList ? itemsIn(cell) : cell, field, context)],
      );
    }
  }

  async function* blocks(): AsyncGenerator<CellBlock> {
    const output = new BlockBuilder();
    for await (const block of sheet.blocks) {
      followHeaders();
      for (const { address, cells } of rowsIn(block, sheet, findings)) {
        const row: RawCell[] = [];
        for (const [at, read] of readers.entries()) {
          const cell = cells[at];
          // A row that ends early omits the rest.
          if (cell !== undefined) row.push(...read(cell));
        }
        output.add(row, address);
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

function meaningOfCell(cell: RawCell, field: Field | undefined, context: CellContext): RawCell {
  if (typeof cell === "object" && cell?.is === "items") {
    if (!field || field.list) return { is: "items", items: cell.items.map((item) => literal(item, field, context)) };
    const message = `this is a list, but ${field.name} is none`;
    return refused({ code: "invalid-value", message, help: "give one value, under a header without []" });
  }
  if (typeof cell !== "string" || !cell.startsWith("!!")) return literal(cell, field, context);
  // DEFAULT is no expression, so it cannot be evaluated. Leaving the column out comes to the same on insert.
  if (/^!!\s*default$/i.test(cell)) return omitted;
  if (!sqlNull.test(cell))
    return context.allowSql ? { is: "sql", sql: cell.slice(2) } : refused(sqlNotAllowed("a cell that starts with !!"));
  if (!field || field.optional || field.list) return null;
  const message = `${field.name} is required, so it cannot be NULL`;
  return refused({ code: "missing-value", message, help: "give a value, or make the field optional" });
}

function literal(cell: RawCell, field: Field | undefined, { folder, from }: CellContext): RawCell {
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

function partsOf(cell: RawCell, vias: readonly Via[], context: CellContext): RawCell[] {
  const only = (problem: Problem) => vias.map(() => refused(problem));
  if (typeof cell !== "string") return vias.map(() => cell);
  if (cell === "" || sqlNull.test(cell)) return vias.map(() => null);
  if (cell.startsWith("!!")) {
    if (!context.allowSql) return only(sqlNotAllowed("a cell that starts with !!"));
    return only({ code: "invalid-value", message: "a reference cannot be SQL", help: "name the row by its values" });
  }
  const parts = vias.length === 1 ? [cell] : cell.split("##");
  if (parts.length === vias.length) return parts.map((part, i) => literal(part, vias[i]?.field, context));
  const subject = vias.some(({ field }) => isSecret(field)) ? "the value" : quoted(cell);
  const message = `${subject} has ${counted(parts.length, "part")}, but its reference has ${vias.length}`;
  const help = `give ${listed(vias.map(({ field }) => field.column))}, with ## between them`;
  return only({ code: "invalid-value", message, help });
}

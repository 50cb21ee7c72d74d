import { types } from "node:util";
import { isEnv } from "../config/env.ts";
import type { Rules } from "../config/rules.ts";
import type { Origin, Place, Position, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { type Mark, markToJson } from "../schema/mark.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { CsvLayout } from "./csv/layout.ts";
import type { NullMarker } from "./null-marker.ts";

/** A cell before it has a type. A string is text, which may be empty; `null` is a blank. */
export type RawCell = string | null | Marker;

export type Marker =
  | NullMarker
  /** This text, with a warning in a String. For a field that refuses it, `remedy` is the help. */
  | { readonly is: "doubtful"; readonly text: string; readonly doubt: Problem; readonly remedy?: string }
  /** The row says nothing about this column. */
  | { readonly is: "omitted" }
  /** A value from code, as Prisma Client takes it. */
  | { readonly is: "typed"; readonly value: unknown }
  /** An `env()`, or a Json value that holds one, before it is read. */
  | { readonly is: "env"; readonly value: unknown }
  /** The content of another file, and its path from the seed folder. */
  | { readonly is: "content"; readonly bytes: Uint8Array; readonly name?: string }
  /** A list that is split already. `text` is its JSON, if it comes from a JSON or YAML file. */
  | { readonly is: "items"; readonly items: readonly RawCell[]; readonly text?: string | undefined }
  /** Another row's cell, by which this one names it. What is wrong with it is reported there. */
  | { readonly is: "copy"; readonly cell: RawCell }
  | Mark
  | { readonly is: "sql"; readonly sql: string }
  /** A cell that its field refuses. If it has a `text`, `map` or `transform` may still make a value of that. */
  | { readonly is: "problem"; readonly problem: Problem; readonly text?: string };

export const omitted = { is: "omitted" } as const;

export interface Header {
  readonly name: string;
  /** Which cell of the source row this column comes from, if any. */
  readonly cell: number | undefined;
  /** No output may show its cells. */
  readonly secret?: boolean | undefined;
  /** Set by a format that names references in its own way: the column holds this field of the relation's target. */
  readonly via?: { readonly relation: Relation; readonly field: Field };
  /** Set where the name has its meaning already. */
  readonly head?: { readonly path: string; readonly field: Field; readonly relation: Relation | undefined } | undefined;
  /** If rows bring their own names: where this one is first written, and how later rows spell it. */
  readonly place?: Place;
  readonly aliases?: readonly string[];
}

export interface SheetRow {
  readonly address: number;
  /** In the order of the sheet's headers. A row that ends early omits the rest. */
  readonly cells: readonly RawCell[];
}

/** Some rows. Those that are still text can be split on another thread. */
export type Block = TextBlock | CellBlock;

/** Two flat arrays cross to a worker thread much faster than an object for each row. */
export interface TextBlock {
  readonly layout: TextLayout;
  readonly texts: readonly string[];
  readonly addresses: readonly number[];
}

/** Plain data that says how to split a text into cells. Each `format` has its splitter in `split.ts`. */
export type TextLayout = CsvLayout;

/** Hears of a text that cannot be split. */
export type OnMalformed = (problem: Problem, position: Position, text: string) => void;

export interface CellBlock {
  readonly rows: readonly SheetRow[];
}

/** Rows of one model with a header: what every kind of input is turned into. */
export interface Sheet {
  readonly origin: Origin;
  readonly rules: Rules;
  /** May grow while the blocks are read, if rows bring their own column names. */
  readonly headers: readonly Header[];
  /** Nothing if the source has no header of its own. */
  readonly headerAddress: number | undefined;
  /** What separates the cells, if they come from text. */
  readonly delimiter?: string;
  /** Set for a file whose cells are split by the csv options, so that their `preset` and `nullString` hold. */
  readonly obeysCsvOptions?: boolean;
  readonly blocks: AsyncIterable<Block>;
  /** The text of rows that could not be split into cells. It grows while the blocks are read. */
  readonly damaged: string[];
  /** The size of the input in bytes, and how much of it has been read, if that is known. */
  readonly progress?: { readonly total: number; readonly done: number } | undefined;
}

/** A seed file or the like, whose model is known. */
export interface Source {
  readonly model: Model;
  /** The set that it belongs to; nothing for the base. */
  readonly set: string | undefined;
  /** If its set extends others: all the sets that are loaded with it, in order. Its own is the last. */
  readonly loadedWith?: readonly string[];
  readonly file: string;
  /** Its rows come in sources of their own, of any model, which are known only as it is read. */
  readonly branches?: boolean;
  /**
   * Set if only a name makes it a seed file, since projects keep such files for other uses. It is a `list` or another
   * `file` that is named after its model, or a `section` of any file.
   */
  readonly givesWay?: "list" | "file" | "section" | undefined;
  /** Set if it is one sheet or property of a file. That file `isShared` if others of them hold rows too. */
  readonly section?: { readonly name: string; readonly place: Place; readonly isShared: boolean };
  /** Set for the config's `rows`. */
  readonly inCode?: "list" | "function";
  /** For a branch of nested rows: the model of the document's top rows. */
  readonly nestedIn?: Model | undefined;
  /**
   * Gives nothing for an input with no header and no rows. May throw a `Failure`, as may reading the blocks.
   * A branch must be read while those are, and ends with them.
   */
  open(findings: Findings, onBranch?: (branch: Source) => void, code?: CodeContext): Promise<Sheet | undefined>;
}

/** What the config's `rows` draw on as they are read. */
export interface CodeContext {
  readonly environment: { fill(sheet: Sheet): Sheet; read(cell: RawCell, name: string): RawCell } | undefined;
  /** Whether a function is called again, to see that it makes the same rows. */
  readonly twice: boolean;
  keys(model: string): unknown[];
}

/** The part of a sheet that is read bit by bit. */
export type Body = Pick<Sheet, "blocks" | "damaged" | "progress">;

/** The most bytes in a row, or in a file that is read whole. */
export const longestRow = 64 * 2 ** 20;

/** The most rows in a block. */
export const blockRows = 10_000;

/** Gathers rows into blocks. Large cells fill a block long before its rows do. */
export class BlockBuilder {
  #rows: SheetRow[] = [];
  #bytes = 0;

  get isFull(): boolean {
    return this.#rows.length >= blockRows || this.#bytes > 2 ** 22;
  }

  add(cells: readonly RawCell[], address: number): void {
    this.#rows.push({ address, cells });
    for (const cell of cells) this.#bytes += sizeOf(cell);
  }

  take(): CellBlock {
    this.#bytes = 0;
    return { rows: this.#rows.splice(0) };
  }
}

/** About how many bytes a cell holds. A character counts as one. */
export function sizeOf(cell: RawCell): number {
  if (typeof cell === "string") return cell.length;
  if (cell === null || cell === omitted) return 0;
  return sizeOfValue(cell.is === "typed" ? cell.value : cell, { left: 2 ** 16 });
}

/** A value from code may hold itself, so one with more members than `members.left` just counts as large. */
function sizeOfValue(value: unknown, members: { left: number }, depth = 0): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  let size = 8;
  for (const member of Object.values(value)) {
    if (members.left-- <= 0 || depth > 100) return size + 2 ** 22;
    size += sizeOfValue(member, members, depth + 1);
  }
  return size;
}

/** The text that `map` and `transform` see. */
export function textOf(cell: RawCell | undefined): string {
  if (typeof cell === "string") return cell;
  if (cell?.is === "doubtful") return cell.text;
  if (cell?.is === "items") return cell.text ?? cell.items.map(textOf).join("|");
  if (cell?.is === "problem") return cell.text ?? "";
  if (cell?.is === "content") return Buffer.from(cell.bytes).toString();
  if (cell?.is === "copy") return textOf(cell.cell);
  if (cell?.is === "mark") return markToJson(cell);
  if (cell?.is === "sql") return `!!${cell.sql}`;
  if (cell?.is === "env")
    return isEnv(cell.value) ? `env(${cell.value.variable})` : JSON.stringify(cell.value, bigintAsText);
  if (cell?.is !== "typed") return "";
  const { value } = cell;
  if (typeof value !== "object" || value === null) return String(value);
  if (types.isUint8Array(value)) return `0x${Buffer.from(value).toString("hex")}`;
  // A Date and a Decimal are text in JSON, but have no quotes in a cell.
  const plain = "toJSON" in value && typeof value.toJSON === "function" ? value.toJSON() : value;
  return typeof plain === "string" ? plain : JSON.stringify(plain, bigintAsText);
}

/** The problem of a cell that has no text to show to a function, such as an unset variable or a spreadsheet's error. */
export function faultIn(cell: RawCell | undefined): Problem | undefined {
  if (typeof cell !== "object" || cell === null) return undefined;
  if (cell.is === "items") return cell.text === undefined ? cell.items.map(faultIn).find(Boolean) : undefined;
  return cell.is === "problem" && cell.text === undefined ? cell.problem : undefined;
}

function bigintAsText(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

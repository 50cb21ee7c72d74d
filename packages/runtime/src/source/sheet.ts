import type { Rules } from "../config/rules.ts";
import type { Origin, Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import type { Field, Model, Relation } from "../schema/model.ts";
import type { TextLayout } from "./csv/cells.ts";

/** A cell before it has a type. A string is text, which may be empty; `null` is a blank. */
export type RawCell = string | null | Marker;

export type Marker =
  /** NULL if the field is optional, and otherwise this text. */
  | { readonly is: "null"; readonly text: string }
  /** The row says nothing about this column. */
  | { readonly is: "omitted" }
  /** A value from code, as Prisma Client takes it. */
  | { readonly is: "typed"; readonly value: unknown }
  /** The content of another file. */
  | { readonly is: "content"; readonly bytes: Uint8Array }
  /** A list that is split already. */
  | { readonly is: "items"; readonly items: readonly RawCell[] }
  | { readonly is: "sql"; readonly sql: string }
  | { readonly is: "problem"; readonly problem: Problem };

export const omitted = { is: "omitted" } as const;

export interface Header {
  readonly name: string;
  /** Which cell of the source row this column comes from, if any. */
  readonly cell: number | undefined;
  /** Set by a format that names references in its own way: the column holds this field of the relation's target. */
  readonly via?: { readonly relation: Relation; readonly field: Field };
}

/** Some rows, each with its address. Rows that are still text can be split on another thread. */
export type Block = TextBlock | CellBlock;

export interface TextBlock {
  readonly layout: TextLayout;
  readonly texts: readonly string[];
  readonly addresses: readonly number[];
}

export interface CellBlock {
  /** In the order of the sheet's headers. A row that ends early omits the rest. */
  readonly rows: readonly (readonly RawCell[])[];
  readonly addresses: readonly number[];
}

/** Rows of one model with a header: what every kind of input is turned into. */
export interface Sheet {
  readonly origin: Origin;
  readonly rules: Rules;
  /** May grow while the blocks are read, if rows bring their own column names. */
  readonly headers: readonly Header[];
  readonly headerLine: number | undefined;
  /** What separates the cells, if they come from text. */
  readonly delimiter?: string;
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
  readonly file: string;
  /** Gives nothing for an input with no header and no rows. May throw a `Failure`, as may reading the blocks. */
  open(findings: Findings): Promise<Sheet | undefined>;
}

/** The most rows in a block. */
export const blockRows = 10_000;

/** Gathers rows into blocks. Cells that hold whole files fill a block long before its rows do. */
export class BlockBuilder {
  #block = { rows: [] as (readonly RawCell[])[], addresses: [] as number[] };
  #bytes = 0;

  get isFull(): boolean {
    return this.#block.rows.length >= blockRows || this.#bytes > 2 ** 22;
  }

  add(cells: readonly RawCell[], address: number): void {
    this.#block.rows.push(cells);
    this.#block.addresses.push(address);
    for (const cell of cells) this.#bytes += contentBytes(cell);
  }

  take(): CellBlock {
    const block = this.#block;
    [this.#block, this.#bytes] = [{ rows: [], addresses: [] }, 0];
    return block;
  }
}

function contentBytes(cell: RawCell): number {
  if (typeof cell === "string" || cell === null) return 0;
  if (cell.is === "items") return cell.items.reduce((sum, item) => sum + contentBytes(item), 0);
  return cell.is === "content" ? cell.bytes.length : 0;
}

/** The text that `map` and `transform` see. */
export function textOf(cell: RawCell | undefined): string {
  if (typeof cell === "string") return cell;
  if (cell?.is === "items") return cell.items.map(textOf).join("|");
  if (cell?.is === "content") return Buffer.from(cell.bytes).toString();
  if (cell?.is === "sql") return `!!${cell.sql}`;
  if (cell?.is !== "typed") return "";
  const { value } = cell;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString("hex")}`;
  // A Date and a Decimal are text in JSON, but have no quotes in a cell.
  const plain = "toJSON" in value && typeof value.toJSON === "function" ? value.toJSON() : value;
  return typeof plain === "string" ? plain : JSON.stringify(plain, bigintAsText);
}

function bigintAsText(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

import type { Location } from "../../diagnostics/diagnostic.ts";
import type { Sheet } from "../sheet.ts";
import type { Node, Span } from "./node.ts";

/** A row that no other encloses. Its address is the document's own number for it, 0 or more. */
export interface TopRow {
  readonly node: Node;
  readonly address: number;
}

/** A row's text, for pointing into. */
export interface WrittenRow {
  readonly node: Node;
  locate(span: Span): Location;
}

/** Rows that are objects: a JSON, JSON Lines or YAML file, or rows in the config. */
export interface Document {
  readonly file: string;
  /** Read once. Each row is dealt with before the next is asked for; they come in runs to spare a promise each. */
  readonly rows: AsyncIterable<Iterable<TopRow>>;
  /** The text of rows that could not be read. */
  readonly damaged: string[];
  readonly progress?: Sheet["progress"];
  /** For rows in code, which have names: `City.rows[2]`. */
  readonly label?: (address: number) => string;
  /** For a file: the line of an offset in the row at this address. */
  readonly lineAt?: (address: number, offset?: number) => number;
  /** These rows as they are written, as far as they can be found. It is asked only if there is something to report. */
  written(addresses: ReadonlySet<number>): Promise<Map<number, WrittenRow>>;
}

import type { Column } from "../dataset/column.ts";
import type { Dataset } from "../dataset/dataset.ts";
import type { Part } from "../dataset/part.ts";
import type { Reference } from "../dataset/reference.ts";
import type { Table } from "../dataset/table.ts";
import { holdsList } from "../tools/cell-text.ts";
import type { Cursor } from "./grid.ts";

/** What the checker made of the column in which a cursor is. */
export interface CellMeaning {
  readonly part: Part;
  readonly column: Column;
  /** The run that the file belongs to. */
  readonly dataset: Dataset;
  readonly reference?: Reference | undefined;
  /** The seed rows that the reference may name. */
  readonly table?: Table | undefined;
}

export function meaningAt({ grid: { read, snapshot }, cell }: Cursor): CellMeaning | undefined {
  const { part, source } = read;
  const column = part?.columns.find((each) => each.cell === cell);
  const dataset = snapshot.runs.get(source.set);
  if (!part || !column || !dataset) return undefined;
  const reference = [...part.references, ...part.links].find(({ columns }) => columns.includes(column));
  return { part, column, dataset, reference, table: reference && dataset.table(reference.relation.related) };
}

/** The items of a cell such as `red|sale`, and the one that the cursor is in. */
export interface Items {
  readonly separator: string;
  /** With the spaces around them. */
  readonly texts: readonly string[];
  readonly at: number;
  readonly current: string;
}

/** Nothing for a cell that holds one value, or that is written as an array. */
export function itemsAt({ grid, current, offset }: Cursor, column: Column): Items | undefined {
  const { text, start } = current;
  if (!holdsList(column) || /^[[{]/.test(text)) return undefined;
  const separator = grid.isDbseeder ? "|" : (grid.rules.csv.listSeparator ?? "|");
  const texts = text.split(separator);
  const before = grid.document.getText().slice(start, Math.max(start, offset));
  const at = Math.min(texts.length, before.split(separator).length) - 1;
  const item = texts[at];
  return item === undefined ? undefined : { separator, texts, at, current: item };
}

/** The text of a list cell in which one item is replaced. */
export function withItem({ separator, texts, at }: Omit<Items, "current">, item: string): string {
  if (!item.includes(separator) && /^[^\s[{](.*\S)?$/s.test(item)) return texts.with(at, item).join(separator);
  const others = texts.map((text) => text.trim());
  return JSON.stringify(others.with(at, item).filter((text, i) => i === at || text !== ""));
}

import { formerField, isFormerField } from "../schema/labels.ts";
import type { Value } from "../values/codec.ts";
import { itemsOf } from "../values/list.ts";
import type { Column } from "./column.ts";
import type { Values } from "./key-index.ts";
import { cellsFor, isKeyOf } from "./labels.ts";
import { columnsFor, type Part, valuesInColumn } from "./part.ts";
import type { RowRef } from "./row-ref.ts";

/** One of the names that `$was` gives a row. A text may be a label and a key at once. */
export interface FormerName {
  readonly label: string | undefined;
  /** The cells in which the former key differs from the row's. Undefined if the text cannot be a key. */
  readonly cells: ReadonlyMap<Column, Value> | undefined;
}

export function formerColumnsOf({ columns }: Part): Column[] {
  return columns.filter(({ field }) => isFormerField(field));
}

/** The column of the key whose former values this column holds. Returns undefined unless there is exactly one. */
export function keyColumnFor(part: Part, former: Column): Column | undefined {
  const all = [...new Set(part.key?.flatMap((field) => columnsFor(part, field)))];
  const [column, other] = all.filter(({ relation, field }) =>
    [formerField(), formerField((relation ?? field).name)].includes(former.field),
  );
  return other ? undefined : column;
}

const unpacked = new WeakMap<Column, Values>();

/** The items of a cell of `$was`. */
export function formerTextsIn(part: Part, column: Column): (row: RowRef) => string[] {
  const listIn = unpacked.get(column) ?? valuesInColumn(part, column);
  unpacked.set(column, listIn);
  return (row) => itemsOf(listIn(row) ?? "[]").map(String);
}

/** Returns undefined for a part without `$was`. The lists of several `field.$was` are read side by side. */
export function formerNamesIn(part: Part): ((row: RowRef) => FormerName[]) | undefined {
  const all = formerColumnsOf(part).map((former) => {
    const column = keyColumnFor(part, former);
    const cellFor = column && cellsFor(column.field);
    const fits = column && (column.relation ? () => true : isKeyOf(column.field));
    const cellOf = (text: string | undefined): [Column, Value][] =>
      column && cellFor && text !== undefined && fits?.(cellFor(text)) ? [[column, cellFor(text)]] : [];
    return { isBare: former.field === formerField(), textsIn: formerTextsIn(part, former), cellOf };
  });
  if (all.length === 0) return undefined;
  const keyOf = (cells: [Column, Value][]) => (cells.length > 0 ? new Map(cells) : undefined);

  return (row) => {
    const lists = all.map((each) => ({ ...each, texts: each.textsIn(row) }));
    const byField = lists.filter(({ isBare }) => !isBare);
    const length = Math.max(0, ...byField.map(({ texts }) => texts.length));
    return [
      ...lists.flatMap(({ isBare, texts, cellOf }) =>
        isBare ? texts.map((label) => ({ label, cells: keyOf(cellOf(label)) })) : [],
      ),
      ...Array.from({ length }, (_, i) => ({
        label: undefined,
        cells: keyOf(byField.flatMap(({ texts, cellOf }) => cellOf(texts[i]))),
      })),
    ];
  };
}

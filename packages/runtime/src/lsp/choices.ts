import type { Reference } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { labelPath } from "../schema/labels.ts";
import { fieldAt } from "../schema/model.ts";
import { isConcealed } from "../tools/cell-text.ts";
import { itemCodecFor } from "../values/codecs.ts";
import { type CellMeaning, itemsAt } from "./cell-meaning.ts";
import type { Cursor } from "./grid.ts";

/** What a cell, or an item of a list, may hold: each text, and the seed row that it names, if any. */
export type Choices = ReadonlyMap<string, RowRef | undefined>;

/** With `strictly`, a key of several columns offers nothing where the row's other cells fit no seed row. */
export function choicesAt(cursor: Cursor, meaning: CellMeaning, strictly = false): Choices {
  const { column, reference, table } = meaning;
  // One cell may hold several fields of a key.
  const inCell = reference?.columns.filter(({ cell }) => cell === column.cell) ?? [];
  if ([column, ...inCell].some(isConcealed)) return new Map();
  const keys = reference && table && keysAt(cursor, meaning, reference, table, strictly);
  if (keys) return keys;
  const { members, type } = column.field;
  const texts = members?.map(({ name }) => name) ?? (type === "Boolean" ? ["true", "false"] : []);
  return new Map(texts.map((text) => [text, undefined]));
}

function keysAt(
  cursor: Cursor,
  { dataset, column }: CellMeaning,
  reference: Reference,
  table: Table,
  strictly: boolean,
) {
  const { cell, cells } = cursor;
  const list = itemsAt(cursor, column);
  const columns = reference.paths.map((path, i) => ({
    cell: reference.columns[i]?.cell,
    valueIn: dataset.values(table, path),
    codec: itemCodecFor(fieldAt(table.model, path).field),
  }));
  /** DBSeeder writes a key of several fields in one cell. */
  const textFor = (at: number | undefined) => {
    const own = columns.filter((column) => column.cell === at);
    return (row: RowRef) => {
      const texts = own.map(({ valueIn, codec }) => {
        const value = valueIn?.(row) ?? null;
        return value === null ? null : codec.format(value);
      });
      return texts.includes(null) ? undefined : texts.join("##");
    };
  };
  const labelIn = dataset.mixesLabels(column) ? dataset.values(table, labelPath) : undefined;
  if (!labelIn && columns.some((column) => column.cell === cell && !column.valueIn)) return undefined;

  const all = table.rows();
  const fitting = columns.reduce((rows, other) => {
    const whole = other.cell === cell ? undefined : cells[other.cell ?? -1]?.text;
    const typed = list ? whole?.split(list.separator)[list.at]?.trim() : whole;
    const text = textFor(other.cell);
    return typed ? rows.filter((row) => text(row) === typed) : rows;
  }, all);
  const choices = new Map<string, RowRef>();
  const textOf = textFor(cell);
  for (const row of fitting.length > 0 || strictly ? fitting : all) {
    const label = labelIn?.(row)?.toString();
    const isMadeUp =
      label !== undefined && table.model.id.includes(column.field) && table.partOf(row).hasLabelId?.(row);
    for (const text of [label, isMadeUp ? undefined : textOf(row)]) {
      if (text !== undefined && !choices.has(text)) choices.set(text, row);
    }
  }
  return choices;
}

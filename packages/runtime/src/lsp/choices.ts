import type { Reference } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";
import { fieldAt } from "../schema/model.ts";
import { isConcealed } from "../tools/cell-text.ts";
import { itemCodecFor } from "../values/codecs.ts";
import type { CellMeaning } from "./cell-meaning.ts";
import type { Cursor } from "./grid.ts";

/** What a cell, or an item of a list, may hold: each text, and the number of the seed row that it names, if any. */
export type Choices = ReadonlyMap<string, number | undefined>;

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
  { cell, cells }: Cursor,
  { dataset }: CellMeaning,
  reference: Reference,
  table: Table,
  strictly: boolean,
) {
  const columns = reference.columns.map((column, i) => {
    const path = reference.paths[i]!;
    const values = dataset.values(table, path);
    const codec = itemCodecFor(fieldAt(table.model, path).field);
    return { cell: column.cell, values, codec };
  });
  /** DBSeeder writes a key of several fields in one cell. */
  const textFor = (at: number | undefined) => {
    const own = columns.filter((column) => column.cell === at);
    return (row: number) => {
      const texts = own.map(({ values, codec }) =>
        (values?.[row] ?? null) === null ? null : codec.format(values![row]!),
      );
      return texts.includes(null) ? undefined : texts.join("##");
    };
  };
  if (columns.some((column) => column.cell === cell && !column.values)) return undefined;

  const all = Array.from({ length: table.size }, (_, row) => row);
  const filled = columns.flatMap((other) => (other.cell !== cell && cells[other.cell ?? -1]?.text ? other.cell! : []));
  const fitting = filled.reduce((rows, other) => {
    const text = textFor(other);
    return rows.filter((row) => text(row) === cells[other]!.text);
  }, all);
  const choices = new Map<string, number>();
  const textOf = textFor(cell);
  for (const row of fitting.length > 0 || strictly ? fitting : all) {
    const text = textOf(row);
    if (text !== undefined && !choices.has(text)) choices.set(text, row);
  }
  return choices;
}

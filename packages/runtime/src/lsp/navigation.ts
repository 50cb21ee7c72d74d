import { type Hover, type Location, MarkupKind } from "vscode-languageserver";
import { grouped } from "../collections/lists.ts";
import { follow } from "../config/headers.ts";
import { labelsIn } from "../dataset/labels.ts";
import { type Mention, mentionsOf } from "../dataset/mentions.ts";
import { placeOf } from "../dataset/part.ts";
import { isSeedRow } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import type { Place } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/wording.ts";
import { labelPath } from "../schema/labels.ts";
import { referrersOf } from "../tools/referrers.ts";
import { type CellMeaning, itemsAt, meaningAt } from "./cell-meaning.ts";
import { codeBlock, describeRow, typeOf } from "./describe.ts";
import type { Cursor } from "./grid.ts";
import type { Documents } from "./live-project.ts";
import { rangeOf, uriOf } from "./ranges.ts";

/** The seed rows that the cell names; in a list, the one that the cursor is on. */
function referentsAt(cursor: Cursor, meaning: CellMeaning): { table: Table; row: RowRef }[] {
  const { part, reference, dataset, column, table } = meaning;
  if (!reference || !table || cursor.inHeader) return [];
  const mentions: Mention[] = [];
  for (const each of mentionsOf(part, reference, dataset)) {
    const { address } = placeOf(part, each.row, column);
    if (address > cursor.line) break;
    if (address === cursor.line) mentions.push(each);
  }
  const list = itemsAt(cursor, column);
  const picked = list?.texts.length === mentions.length ? mentions.slice(list.at, list.at + 1) : mentions;
  return picked.flatMap(({ referent }) => (isSeedRow(referent) ? { table, row: referent } : []));
}

export function hover(cursor: Cursor): Hover | undefined {
  const meaning = meaningAt(cursor);
  if (!meaning) return undefined;
  const rows = referentsAt(cursor, meaning).map(({ table, row }) => describeRow(table, row));
  const value = (rows.length > 0 ? rows.slice(0, 5) : describeColumn(cursor, meaning)).join("\n\n");
  return { contents: { kind: MarkupKind.Markdown, value }, range: cursor.grid.rangeOf(cursor.current) };
}

/** Each step of the column's path, with its type and its comment in the schema. */
function describeColumn({ grid }: Cursor, { column }: CellMeaning): string[] {
  const { model } = grid.read.source;
  const meaning = follow(column.path, model, true);
  const relations = "code" in meaning ? [] : meaning.relations;
  const members = [...relations, column.field];
  const lines = members.map((each, i) => `${(relations[i - 1]?.related ?? model).name}.${each.name} ${typeOf(each)}`);
  const values = column.field.members?.map(({ name }) => `\`${name}\``);
  return [
    codeBlock(lines),
    ...members.flatMap(({ doc }) => doc ?? []),
    ...(values ? [`One of ${listed(values, "or")}.`] : []),
  ];
}

export async function definition(cursor: Cursor): Promise<Location[]> {
  const meaning = meaningAt(cursor);
  if (!meaning) return [];
  const { column, dataset, reference } = meaning;
  const text = (itemsAt(cursor, column)?.current ?? cursor.current.text).trim();
  const places = referentsAt(cursor, meaning).map(({ table, row }) => {
    const isByLabel = dataset.mixesLabels(column) && labelsIn(table.partOf(row))?.(row) === text;
    return table.placeOf(row, isByLabel ? labelPath : reference?.paths[0]);
  });
  return locate(places, cursor.grid.snapshot.documents);
}

/** The rows that refer to the cursor's row, in the base and in every set. */
export async function references({ grid, line, inHeader }: Cursor, withItself: boolean): Promise<Location[]> {
  const { snapshot, read } = grid;
  if (inHeader || !read.part?.addresses.includes(line)) return [];
  const row = { ...read.source, line };
  const places = referrersOf([row], [...snapshot.runs.values()])(row);
  return locate(
    [...(withItself ? [{ origin: read.part.origin, address: line, cell: 0 }] : []), ...places],
    snapshot.documents,
  );
}

/** A row that has no line, such as one in the config, is at the top of its file. */
async function locate(places: readonly Place[], documents: Documents): Promise<Location[]> {
  const locations = [];
  for (const [origin, own] of grouped(places, (place) => place.origin)) {
    const positions = own.flatMap(({ address, cell }) => (address === undefined ? [] : { address, cell }));
    const found =
      (await origin.locate?.(positions)) ?? (origin.label ? [{}] : positions.map(({ address }) => ({ line: address })));
    const [uri, document] = [uriOf(origin.file, documents), documents.get(origin.file)];
    locations.push(found.map((location) => ({ uri, range: rangeOf(location, document) })));
  }
  return locations.flat();
}

import { type Hover, type Location, MarkupKind } from "vscode-languageserver";
import { mentionsOf } from "../check/references.ts";
import { follow } from "../config/headers.ts";
import type { Origin, Place } from "../diagnostics/diagnostic.ts";
import { listed } from "../diagnostics/wording.ts";
import { referrersOf } from "../tools/referrers.ts";
import { type CellMeaning, itemsAt, meaningAt } from "./cell-meaning.ts";
import { codeBlock, describeRow, typeOf } from "./describe.ts";
import type { Cursor } from "./grid.ts";
import type { Documents } from "./live-project.ts";
import { rangeOf, uriOf } from "./ranges.ts";

/** The numbers of the seed rows that the cell names; in a list, of the one that the cursor is on. */
function targetsAt(cursor: Cursor, { reference, dataset, column }: CellMeaning): number[] {
  if (!reference || cursor.inHeader) return [];
  const mentions = [];
  for (const each of mentionsOf(reference, dataset, () => true)) {
    if (column.addresses[each.row] === cursor.line) mentions.push(each);
    else if (column.addresses[each.row]! > cursor.line) break;
  }
  const list = itemsAt(cursor, column);
  const picked = list?.texts.length === mentions.length ? [mentions[list.at]!] : mentions;
  return picked.map(({ target }) => target).filter((target) => target >= 0);
}

export function hover(cursor: Cursor): Hover | undefined {
  const meaning = meaningAt(cursor);
  if (!meaning) return undefined;
  const rows = targetsAt(cursor, meaning).map((row) => describeRow(meaning.table!, row));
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
  const places = targetsAt(cursor, meaning).map((row) => meaning.table!.placeOf(row, meaning.reference!.paths[0]));
  return locate(places, cursor.grid.snapshot.documents);
}

/** The rows that refer to the cursor's row, in the base and in every set. */
export async function references({ grid, line, inHeader }: Cursor, withItself: boolean): Promise<Location[]> {
  const { snapshot, read } = grid;
  if (inHeader || !read.part?.addresses.includes(line)) return [];
  const [places] = referrersOf([{ ...read.source, line }], [...snapshot.runs.values()]);
  return locate(
    [...(withItself ? [{ origin: read.part.origin, address: line, cell: 0 }] : []), ...places!],
    snapshot.documents,
  );
}

/** A row that has no line, such as one in the config, is at the top of its file. */
async function locate(places: readonly Place[], documents: Documents): Promise<Location[]> {
  const byOrigin = new Map<Origin, Place[]>();
  for (const place of places) {
    if (!byOrigin.has(place.origin)) byOrigin.set(place.origin, []);
    byOrigin.get(place.origin)!.push(place);
  }
  const locations = [];
  for (const [origin, own] of byOrigin) {
    const positions = own.map(({ address: line, cell }) => ({ address: line!, cell }));
    const found =
      (await origin.locate?.(positions)) ?? (origin.label ? [{}] : positions.map(({ address }) => ({ line: address })));
    const [uri, document] = [uriOf(origin.file, documents), documents.get(origin.file)];
    locations.push(found.map((location) => ({ uri, range: rangeOf(location, document) })));
  }
  return locations.flat();
}

// A cell `@@path` keeps a long text in a file of its own. A compact export leaves it there while the two still agree.
import { meaningOf, pathOf } from "../../config/headers.ts";
import { rulesFor } from "../../config/rules.ts";
import type { Model } from "../../schema/model.ts";
import type { RawCell } from "../../source/sheet.ts";
import { Objection, standard, type Value } from "../../values/codec.ts";
import { codecFor, sameValue } from "../../values/codecs.ts";
import type { ExportColumn } from "../naming/columns.ts";
import { type Destination, isAt, readThrough } from "./destination.ts";

type Content = Extract<RawCell, { is: "content" }>;

/** Gives the `@@path` cell, among those of the files that are replaced, that stands for this value of this column. */
export type ExternalCells = (column: ExportColumn, value: Value) => string | undefined;

export async function externalCellsOf(
  model: Model,
  columns: readonly ExportColumn[],
  destination: Destination,
): Promise<ExternalCells | undefined> {
  const rules = rulesFor(destination.owner.config, model);
  if (!rules.externalFiles) return undefined;
  const known = new Map(columns.map((column) => [column, new Map<Value, string>()]));
  function note(header: string, { bytes, name }: Content): void {
    const meaning = meaningOf(header, model, rules);
    const column = meaning && !("code" in meaning) ? columns.find(({ path }) => path === pathOf(meaning)) : undefined;
    if (!column || !name || bytes.length === 0) return;
    const codec = codecFor(column.field);
    const value =
      column.field.type === "Bytes" ? codec.fromClient(bytes) : codec.parse(Buffer.from(bytes).toString(), standard);
    if (!(value instanceof Objection)) known.get(column)?.set(value, `@@${name}`);
  }
  for (const source of destination.sources.filter((each) => each.model === model && isAt(each, destination))) {
    await readThrough(source, (header, cell) => {
      if (typeof cell === "object" && cell?.is === "content") note(header, cell);
    });
  }
  return (column, value) => {
    const cells = known.get(column) ?? new Map<Value, string>();
    if (cells.has(value) || column.field.type !== "Json") return cells.get(value);
    // The database may have put the keys of a JSON object in another order.
    return [...cells].find(([other]) => sameValue(column.field, value, other))?.[1];
  };
}

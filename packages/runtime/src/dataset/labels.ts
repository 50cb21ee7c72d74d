import { labelPath } from "../schema/labels.ts";
import type { Field } from "../schema/model.ts";
import { Objection, standard, type Value } from "../values/codec.ts";
import { itemCodecFor } from "../values/codecs.ts";
import { labelIdsOf } from "../values/label-id.ts";
import { type Cell, isOmitted } from "./cell.ts";
import type { Column } from "./column.ts";
import { batchesIn, type Part, valuesInColumn } from "./part.ts";
import { RowMap, type RowRef } from "./row-ref.ts";
import type { Spool } from "./spool.ts";

/** Each row's label; undefined for a row that has none. */
export type Labels = (row: RowRef) => string | undefined;

const unpacked = new WeakMap<Column, Labels>();

export function labelColumnOf({ columns }: Pick<Part, "columns">): Column | undefined {
  return columns.find(({ path }) => path === labelPath);
}

/** Returns undefined for a part without the column. */
export function labelsIn(part: Part): Labels | undefined {
  const column = labelColumnOf(part);
  if (!column) return undefined;
  let labels = unpacked.get(column);
  if (!labels) {
    const valueIn = valuesInColumn(part, column);
    labels = (row) => labelOf(valueIn(row));
    unpacked.set(column, labels);
  }
  return labels;
}

function labelOf(cell: Cell | undefined): string | undefined {
  return typeof cell === "string" && cell !== "" ? cell : undefined;
}

/** What a cell of this field holds if it has this text: the value that it spells, or else the text as a label. */
export function cellsFor(field: Field): (text: string) => Value {
  const codec = itemCodecFor(field);
  return (text) => {
    const result = codec.parse(text, standard);
    return result instanceof Objection ? (result.value ?? text) : result;
  };
}

/** Tells the values of this field from the texts that can only be labels. */
export function isKeyOf(field: Field): (cell: Value) => boolean {
  const codec = itemCodecFor(field);
  return (cell) => {
    if (field.name === labelPath) return false;
    if (typeof cell !== "string") return true;
    const result = codec.parse(field.type === "Bytes" ? `0x${cell}` : cell, standard);
    return !(result instanceof Objection) || result.value !== undefined;
  };
}

/** The same rows, with an id for each labelled one that has none. A part without a key is then matched on its ids. */
export function withLabelIds(part: Part, spool: Spool): Part {
  const labels = labelColumnOf(part);
  const ids = labels && labelIdsOf(part.model);
  if (!labels || !ids) return part;
  const { field } = ids;
  const given = part.columns.find(({ path }) => path === field.name);
  if (given && !given.hasGaps) return part;

  const hasLabelId = new RowMap<boolean>();
  let hasGaps = false;
  const chunks = [...batchesIn(part)].map(({ rows, cells }) => {
    const [own, names] = [given && cells(given), cells(labels)];
    const filled = rows.map((row, i): Cell => {
      const [cell = { is: "omitted" } as const, label] = [own?.[i], labelOf(names[i])];
      const isMade = isOmitted(cell) && label !== undefined;
      hasLabelId.set(row, isMade);
      hasGaps ||= !isMade && typeof cell === "object";
      return isMade ? ids.of(label) : cell;
    });
    return spool.keep(JSON.stringify(filled));
  });
  const column = { ...(given ?? { ...labels, path: field.name, field }), chunks, hasGaps };
  const columns = [column, ...part.columns.filter((each) => each !== given)];
  return { ...part, columns, key: part.key ?? [field], hasLabelId: (row) => hasLabelId.get(row) === true };
}

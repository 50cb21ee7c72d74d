import { isMark } from "../schema/mark.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import { isGap } from "./cell.ts";
import type { Dataset } from "./dataset.ts";
import { linksListed } from "./link-lists.ts";
import { batchesIn, type Part, valuesInColumn } from "./part.ts";
import type { Reference, Referent } from "./reference.ts";
import type { RowRef } from "./row-ref.ts";

/** One row's mention of another. */
export interface Mention {
  readonly row: RowRef;
  /** One for each of the reference's paths. A link to a nested row by its mark has none. */
  readonly values: readonly Value[];
  readonly referent: Referent;
}

/** The mentions that a reference makes and `wanted` picks: one a row, or for a many-to-many relation one an item. */
export function* mentionsOf(
  part: Part,
  reference: Reference,
  dataset: Dataset,
  wanted: (referent: Referent) => boolean = () => true,
): Generator<Mention> {
  if (reference.relation.links) {
    const index = dataset.namedBy(reference);
    const lists = reference.columns.map((column) => valuesInColumn(part, column));
    for (const row of part.rows) {
      for (const name of linksListed(lists.map((listIn) => listIn(row))) ?? []) {
        const referent = isMark(name)
          ? (dataset.marked(reference.relation.related, name) ?? "unstated")
          : (index?.rows.get(keyOf(name)) ?? "elsewhere");
        if (wanted(referent)) yield { row, values: isMark(name) ? [] : name, referent };
      }
    }
    return;
  }
  const referentOf = dataset.referents(part, reference);
  for (const batch of batchesIn(part)) {
    if (!batch.rows.some((row) => wanted(referentOf(row)))) continue;
    const columns = reference.columns.map(batch.cells);
    for (const [i, row] of batch.rows.entries()) {
      const referent = referentOf(row);
      const values = wanted(referent) ? columns.map((cells) => cells[i]) : undefined;
      if (values?.every((cell): cell is Value => cell !== undefined && !isGap(cell))) yield { row, values, referent };
    }
  }
}

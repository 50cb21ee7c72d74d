import { isMark } from "../schema/mark.ts";
import type { Value } from "../values/codec.ts";
import { keyOf } from "../values/codecs.ts";
import type { Dataset } from "./dataset.ts";
import { keysListed } from "./link-lists.ts";
import { type Part, valuesInColumn } from "./part.ts";
import type { Reference, Referent } from "./reference.ts";
import type { RowRef } from "./row-ref.ts";

/** One row's mention of another. */
export interface Mention {
  readonly row: RowRef;
  /** One for each of the reference's paths. */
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
    const table = dataset.table(reference.relation.related);
    const index = table && dataset.index(table, reference.paths);
    const lists = reference.columns.map((column) => valuesInColumn(part, column));
    for (const row of part.rows) {
      for (const values of keysListed(lists.map((listIn) => listIn(row))) ?? []) {
        const [first] = values;
        const referent = isMark(first)
          ? (dataset.marked(reference.relation.related, first) ?? "unstated")
          : (index?.rows.get(keyOf(values)) ?? "elsewhere");
        if (wanted(referent)) yield { row, values, referent };
      }
    }
    return;
  }
  const referentOf = dataset.referents(part, reference);
  const rows = part.rows.slice().filter((row) => wanted(referentOf(row)));
  const columns = rows.length > 0 ? reference.columns.map((column) => valuesInColumn(part, column)) : [];
  for (const row of rows) {
    const values = columns.map((valueIn) => valueIn(row));
    if (values.every((value) => value !== undefined)) yield { row, values, referent: referentOf(row) };
  }
}

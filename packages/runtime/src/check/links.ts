import { isGap } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { cellsIn, placeOf } from "../dataset/part.ts";
import type { Table } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { oppositeOf, type Relation } from "../schema/model.ts";
import { mentionsOf } from "./references.ts";

/**
 * A cell is its row's whole set of links. So where both sides of a many-to-many relation have a column, a link that
 * only one side lists would be made by one and removed by the other, on every run.
 */
export function checkLinksAgree(table: Table, dataset: Dataset, findings: Findings): void {
  for (const part of table.parts) {
    for (const reference of part.links) {
      const other = dataset.table(reference.relation.related);
      const opposite = oppositeOf(reference.relation);
      const theirs = other && opposite && linkSets(other, opposite, dataset);
      if (!theirs?.size) continue;
      for (const { row, target } of mentionsOf(reference, dataset, (target) => theirs.has(target))) {
        if (theirs.get(target)!.has(table.offsetOf(part) + row)) continue;
        const where = mention(other!.placeOf(target, opposite!.name));
        const message = `this cell links to the ${other!.model.name} at ${where}, whose ${opposite!.name} does not list this row`;
        const help = "give a many-to-many relation on one side only, or the same links on both";
        findings.add({ code: "conflicting-links", message, help }, placeOf(part, row, reference.columns[0]));
      }
    }
  }
}

/** The seed rows that each row links to, for the rows that say, and name only seed rows. */
function linkSets(table: Table, relation: Relation, dataset: Dataset): Map<number, Set<number>> {
  const sets = new Map<number, Set<number>>();
  for (const part of table.parts) {
    const reference = part.links.find((each) => each.relation === relation);
    if (!reference) continue;
    const offset = table.offsetOf(part);
    for (const [row, cell] of cellsIn(reference.columns[0]!).entries())
      if (!isGap(cell)) sets.set(offset + row, new Set());
    for (const { row, target } of mentionsOf(reference, dataset, () => true)) {
      if (target >= 0) sets.get(offset + row)?.add(target);
      else sets.delete(offset + row);
    }
  }
  return sets;
}

import type { Dataset } from "../dataset/dataset.ts";
import { mentionsOf } from "../dataset/mentions.ts";
import { placeOf, valuesInColumn } from "../dataset/part.ts";
import { isSeedRow } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention, type Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { oppositeOf, type Relation } from "../schema/model.ts";

/**
 * A cell is its row's whole set of links. So where both sides of a many-to-many relation have a column, a link that
 * only one side lists would be made by one and removed by the other, on every run.
 */
export function checkLinksAgree(table: Table, dataset: Dataset, findings: Findings): void {
  for (const part of table.parts) {
    for (const reference of part.links) {
      const other = dataset.table(reference.relation.related);
      const opposite = oppositeOf(reference.relation);
      if (!other || !opposite) continue;
      const theirs = linkSets(other, opposite, dataset);
      for (const { row, referent } of theirs.size > 0 ? mentionsOf(part, reference, dataset) : []) {
        if (!isSeedRow(referent) || theirs.get(referent)?.has(row) !== false) continue;
        const where = mention(other.placeOf(referent, opposite.name));
        const message = `this cell links to the ${other.model.name} at ${where}, whose ${opposite.name} does not list this row`;
        findings.add(conflictingLinks(message), placeOf(part, row, reference.columns[0]));
      }
    }
  }
}

export function conflictingLinks(message: string): Problem {
  const help = "give a many-to-many relation on one side only, or the same links on both";
  return { code: "conflicting-links", message, help };
}

/** The seed rows that each row links to, for the rows that say, and name only seed rows. */
function linkSets(table: Table, relation: Relation, dataset: Dataset): Map<RowRef, Set<RowRef>> {
  const sets = new Map<RowRef, Set<RowRef>>();
  for (const part of table.parts) {
    const reference = part.links.find((each) => each.relation === relation);
    if (!reference) continue;
    const listIn = valuesInColumn(part, reference.columns[0]);
    for (const row of part.rows) if (listIn(row) !== undefined) sets.set(row, new Set());
    for (const { row, referent } of mentionsOf(part, reference, dataset)) {
      if (isSeedRow(referent)) sets.get(row)?.add(referent);
      else sets.delete(row);
    }
  }
  return sets;
}

import { isGap, isOmitted } from "../dataset/cell.ts";
import type { Dataset } from "../dataset/dataset.ts";
import { mentionsOf } from "../dataset/mentions.ts";
import { cellsIn, type Part, placeOf, valuesInColumn } from "../dataset/part.ts";
import { isSeedRow } from "../dataset/reference.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention, type Problem } from "../diagnostics/diagnostic.ts";
import type { Findings } from "../diagnostics/findings.ts";
import { counted, withArticle } from "../diagnostics/wording.ts";
import { oppositeOf, type Relation } from "../schema/model.ts";
import { itemsOf } from "../values/list.ts";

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

/** Several columns name each linked row together, so their lists must be as long as each other. */
export function checkParallelLists(part: Part, findings: Findings): void {
  for (const { columns } of part.links.filter(({ columns }) => columns.length > 1)) {
    const all = columns.map((column) => ({ column, cellIn: cellsIn(part, column) }));
    for (const row of part.rows) {
      const cells = all.map(({ column, cellIn }) => ({ column, cell: cellIn(row) }));
      if (cells.some(({ cell }) => isGap(cell) && !isOmitted(cell))) continue;
      const lists = cells.map(({ column, cell }) => ({
        column,
        has: isGap(cell) ? "no cell" : counted(itemsOf(cell).length, "item"),
      }));
      const [first] = lists;
      const other = lists.find(({ has }) => has !== first?.has);
      if (!first || !other) continue;
      const message = `${other.column.header} has ${other.has}, but ${first.column.header} has ${first.has}`;
      const help = "give each link an item in each of these columns, in the same order";
      findings.add({ code: "invalid-value", message, help }, placeOf(part, row, other.column));
    }
  }
}

/** A link table's file cannot add links to a row whose cell gives them all: the cell would remove them again. */
export function checkLinkDump({ model, parts }: Table, dataset: Dataset, findings: Findings): void {
  if (!model.linksOf) return;
  for (const part of parts) {
    for (const reference of part.references) {
      const side = reference.relation.name === "A" ? model.linksOf : oppositeOf(model.linksOf);
      const table = side && dataset.table(side.model);
      const cells = (table?.parts ?? []).flatMap((each) => {
        const column = each.links.find(({ relation }) => relation === side)?.columns[0];
        if (!column) return [];
        // A stored row that the dump names by its id may be any of those whose file gives none.
        const ids = reference.paths.map((path) => dataset.valuesIn(each, path));
        const mayBeAny = ids.some((idIn) => each.rows.slice().some((row) => idIn?.(row) === undefined));
        return { rows: each.rows, column, mayBeAny, listIn: valuesInColumn(each, column) };
      });
      for (const { row, referent } of cells.length > 0 ? mentionsOf(part, reference, dataset) : []) {
        const clash = cells.find(({ rows, listIn, mayBeAny }) =>
          isSeedRow(referent) ? rows.has(referent) && listIn(referent) !== undefined : mayBeAny,
        );
        if (!clash) continue;
        const { header, origin } = clash.column;
        const message = `this file adds links to ${withArticle(side?.model.name ?? "row")}, but ${header} in ${origin.file} gives each row's whole set of them`;
        const help = "give the links in one place: remove that column, or this file";
        findings.add({ code: "conflicting-links", message, help }, placeOf(part, row, reference.columns[0]));
        break;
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

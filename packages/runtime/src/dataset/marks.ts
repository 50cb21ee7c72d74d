import { isMarkPath, type Mark, markOf, markToJson } from "../schema/mark.ts";
import type { Column } from "./column.ts";
import type { Part } from "./part.ts";
import type { Reference } from "./reference.ts";
import type { RowRef } from "./row-ref.ts";
import type { Table } from "./table.ts";

/** The column by which a reference names its row, if that is by a mark. */
export function markColumnOf({ columns }: Reference): Column | undefined {
  return columns.find(({ path }) => isMarkPath(path));
}

/** A table's rows by the JSON of their marks. A row that overrides another has the marks of both. */
export function indexMarks({ parts }: Table): Map<string, RowRef> {
  const rows = new Map<string, RowRef>();
  for (const part of parts) {
    for (const { origin, addresses } of [part, ...(part.overriding ?? [])]) {
      const [document, addressOf] = [origin.enclosures?.id, part.rows.over(addresses)];
      if (document !== undefined)
        for (const row of part.rows) rows.set(markToJson(markOf(document, addressOf(row))), row);
    }
  }
  return rows;
}

/** The mark of the row in which this one is nested. */
export function ownerMarkOf({ origin, rows, addresses }: Part, row: RowRef): Mark | undefined {
  const { enclosures } = origin;
  const owner = enclosures?.ownerOf(rows.over(addresses)(row));
  return enclosures && owner !== undefined ? markOf(enclosures.id, owner) : undefined;
}

/** Whether the part's rows only fill in for, or add to, those that seed files or the database have. */
export function isSupplement({ rules: { nesting } }: Part): boolean {
  return nesting?.kind === "fallback" || nesting?.kind === "connect";
}

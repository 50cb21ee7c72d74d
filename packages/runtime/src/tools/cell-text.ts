import { type Cell, isGap } from "../dataset/cell.ts";
import type { Column } from "../dataset/column.ts";
import { linkItemsOf, withoutMarks } from "../dataset/link-lists.ts";
import { isMarkPath } from "../schema/mark.ts";
import { isSecret, soundsSecret } from "../schema/secret.ts";
import { codecFor, itemCodecFor } from "../values/codecs.ts";

/** Whether a column's cells must stay out of what is shown. */
export function isConcealed({ field, header }: Pick<Column, "field" | "header">): boolean {
  return isSecret(field) || soundsSecret(header);
}

export function holdsList({ field, relation }: Column): boolean {
  return field.list === true || relation?.links !== undefined;
}

/** A checked cell as a person would read it: `null` for NULL, and nothing where it has no value. */
export function cellText(column: Column, cell: Cell): string | null | undefined {
  if (isGap(cell) || (cell !== null && isMarkPath(column.path))) return undefined;
  if (cell === null) return null;
  const { field } = column;
  if (!holdsList(column))
    return field.type === "Float" || field.type === "Decimal" ? String(cell) : codecFor(field).format(cell);
  const codec = itemCodecFor(field);
  return withoutMarks(linkItemsOf(cell))
    .map((item) => codec.format(item))
    .join("|");
}

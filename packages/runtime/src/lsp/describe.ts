import { cellsIn } from "../dataset/part.ts";
import type { RowRef } from "../dataset/row-ref.ts";
import type { Table } from "../dataset/table.ts";
import { mention } from "../diagnostics/diagnostic.ts";
import { quoted } from "../diagnostics/wording.ts";
import type { Field, Relation } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { cellText, isConcealed } from "../tools/cell-text.ts";

/** A member's type, as the schema would write it. */
export function typeOf(member: Field | Relation): string {
  const suffix = `${member.list ? "[]" : ""}${member.optional ? "?" : ""}`;
  if ("related" in member) return member.related.name + suffix;
  const { native: [native, ...sizes] = [], generated: [generator, ...args] = [], default: constant } = member;
  const given = member.type === "String" || member.list ? JSON.stringify(constant) : constant;
  return [
    (member.enum ?? member.type) + suffix,
    native && `@db.${native}${sizes.length > 0 ? `(${sizes.join(", ")})` : ""}`,
    constant !== undefined && `@default(${isSecret(member) ? "…" : given})`,
    generator && `@default(${generator}(${args.join(", ")}))`,
    member.updatedAt && "@updatedAt",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Gives the cells of a table's rows as `name: "Paris"`. Each column is unpacked once, however many rows are asked for. */
export function rowReader(table: Table): (row: RowRef) => string[] {
  const unpacked = new Map<object, ReturnType<typeof cellsIn>>();
  return (row) => {
    const part = table.partOf(row);
    return part.columns.flatMap((column) => {
      if (isConcealed(column)) return [];
      const cellIn = unpacked.get(column) ?? cellsIn(part, column);
      unpacked.set(column, cellIn);
      const cell = cellIn(row);
      const text = cellText(column, cell);
      const isBare = typeof cell === "number" || typeof cell === "boolean";
      return text === undefined ? [] : `${column.path}: ${isBare ? text : quoted(text)}`;
    });
  };
}

/** Markdown in which users' text stays text. */
export function codeBlock(lines: readonly string[], language = ""): string {
  const text = lines.join("\n");
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

export function describeRow(table: Table, row: RowRef): string {
  return codeBlock([`${table.model.name} at ${mention(table.placeOf(row))}`, ...rowReader(table)(row)]);
}

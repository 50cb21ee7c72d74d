// The driver and Prisma spend most of their time on each cell, so a row of texts is fetched as one.
import { randomBytes } from "node:crypto";

const separator = "\x1f";
const nothing = randomBytes(9).toString("hex");

/** One expression for them all; nothing if some are not text, or if they are too few for it to pay. */
export function packedRow(expressions: readonly string[]): string | undefined {
  if (expressions.length < 3 || !expressions.every((each) => each.endsWith("CHARACTER SET utf8mb4)"))) return undefined;
  return `CONCAT_WS(_utf8mb4 x'1f', ${expressions.map((each) => `IFNULL(${each}, '${nothing}')`).join(", ")})`;
}

/** The values, column by column; nothing if a cell has the separator, or if a row was too large for a packet. */
export function unpack(rows: readonly unknown[], width: number): unknown[][] | undefined {
  const columns = Array.from({ length: width }, () => new Array<unknown>(rows.length));
  for (const [i, row] of rows.entries()) {
    const cells = typeof row === "string" ? row.split(separator) : [];
    if (cells.length !== width) return undefined;
    for (let at = 0; at < width; at++) columns[at]![i] = cells[at] === nothing ? null : cells[at];
  }
  return columns;
}

// The driver and Prisma spend most of their time on each row and each cell, so a result is fetched as one text.

import { randomBytes } from "node:crypto";
import { fastPaths } from "../../../config/fast-paths.ts";
import type { Session } from "../../connection/session.ts";

const separator = "\x1f";
const nullMark = randomBytes(9).toString("hex");
const rowEnd = `;${randomBytes(6).toString("hex")}`;

export class PackedResults {
  readonly #session: Session;
  /** The server has cut a result short, so later results are fetched a row at a time. */
  #cutsResults = false;

  constructor(session: Session) {
    this.#session = session;
  }

  /** See `Statements.select`. */
  async select(
    expressions: readonly string[],
    rest: string,
    params: readonly unknown[],
    isBatch = false,
  ): Promise<unknown[][]> {
    const packed = fastPaths().packedResults ? packedRow(expressions) : undefined;
    if (packed) {
      const joins = isBatch && !this.#cutsResults;
      const joined = joins
        ? rowsIn(await this.#session.one(`SELECT ${packedResult(packed)} ${rest}`, ...params))
        : undefined;
      this.#cutsResults ||= joins && !joined;
      const unpacked = unpack(joined ?? (await this.select([packed], rest, params)).flat(), expressions.length);
      if (unpacked) return unpacked;
    }
    const sql = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
    const rows = await this.#session.query(sql, ...params);
    return expressions.map((_, i) => {
      const name = `c${i}`;
      return rows.map((row) => row[name]);
    });
  }
}

/** Joins the expressions into one. Gives undefined if some are not text, or if they are too few for that to pay. */
function packedRow(expressions: readonly string[]): string | undefined {
  if (expressions.length < 3 || !expressions.every((each) => each.endsWith("CHARACTER SET utf8mb4)"))) return undefined;
  return `CONCAT_WS(_utf8mb4 x'1f', ${expressions.map((each) => `IFNULL(${each}, '${nullMark}')`).join(", ")})`;
}

/** Gives the values column by column, or undefined if a cell has the separator, or if a row was too large for a packet. */
function unpack(rows: readonly unknown[], width: number): unknown[][] | undefined {
  const columns = Array.from({ length: width }, () => new Array<unknown>(rows.length));
  for (const [i, row] of rows.entries()) {
    const cells = typeof row === "string" ? row.split(separator) : [];
    if (cells.length !== width) return undefined;
    for (let at = 0; at < width; at++) columns[at]![i] = cells[at] === nullMark ? null : cells[at];
  }
  return columns;
}

/** The select list that gives all packed rows as one text. The hint raises MySQL's limit to what MariaDB's is. */
function packedResult(row: string): string {
  const all = `CAST(GROUP_CONCAT(${row}, '${rowEnd}' SEPARATOR '') AS CHAR CHARACTER SET utf8mb4)`;
  return `/*+ SET_VAR(group_concat_max_len = ${2 ** 20}) */ CAST(COUNT(*) AS CHAR) AS size, ${all} AS text`;
}

/** Splits a packed result into rows. Gives undefined if the server has cut it short or left a row out, which is no error to the server. */
function rowsIn({ size, text }: Record<string, unknown>): string[] | undefined {
  const rows = String(text ?? "").split(rowEnd);
  return rows.pop() === "" && rows.length === Number(size) ? rows : undefined;
}

import { type Field, isUnsupported } from "../../../schema/model.ts";
import type { Session } from "../../connection/session.ts";
import { among, insertReturning, insertSelect, lookupWithIn, type Statements, updateFrom } from "../statements.ts";
import { rowSource } from "./rows.ts";
import type { Traits } from "./traits.ts";

export function statementsOf(session: Session, traits: Traits): Statements {
  return {
    whyUnavailable: traits.isModern ? undefined : "this SQLite lacks functions of version 3.41",
    mostBytes: traits.mostBytes,
    source: (columns, size) => rowSource(columns, size, traits),
    read,
    asText,
    size: (_, column) => `length(CAST(${column} AS BLOB))`,
    lookup: lookupWithIn,

    async select(expressions, rest, params) {
      const inner = `SELECT ${expressions.map((expression, i) => `${expression} AS c${i}`).join(", ")} ${rest}`;
      const sql = `SELECT ${expressions.map((_, i) => `json_group_array(c${i}) AS c${i}`).join(", ")} FROM (${inner})`;
      const row = await session.one(sql, ...params);
      return expressions.map((expression, i) => {
        const values: unknown[] = JSON.parse(String(row[`c${i}`]));
        return expression.includes("printf(") && values.some((value) => typeof value === "string")
          ? values.map(shortest)
          : values;
      });
    },

    insert: insertSelect,
    insertOne: insertReturning(session, asText),
    update: updateFrom,
    delete: (table, rows) => `DELETE FROM ${table} WHERE ${among(rows)}`,
  };
}

function read(field: Field, column: string): string {
  const { type } = field;
  if (isUnsupported(field))
    return `iif(typeof(${column}) IN ('blob', 'real'), quote(${column}), CAST(${column} AS TEXT))`;
  if (type === "Bytes") return `iif(${column} IS NULL, NULL, '0x' || hex(${column}))`;
  if (type === "BigInt") return `CAST(${column} AS TEXT)`;
  // Left to itself, SQLite prints 15 digits of a float.
  const inFull = `printf('%!.20e', ${column})`;
  // Those are enough for a float that is a whole number of millionths, as most are.
  const isShort = `abs(${column}) < 1e9 AND CAST(${column} * 1e6 + iif(${column} < 0, -0.5, 0.5) AS INTEGER) / 1e6 = ${column}`;
  const float = `iif(typeof(${column}) = 'real', iif(${isShort}, ${column}, ${inFull}), CAST(${column} AS TEXT))`;
  return type === "Float" || type === "Decimal" || type === "Json" ? float : column;
}

function asText({ type }: Field, expression: string): string {
  return type === "Bytes" ? `nullif('0x' || hex(${expression}), '0x')` : `CAST((${expression}) AS TEXT)`;
}

/** A float that `read` printed in full, as the number that it is. */
function shortest(value: unknown): unknown {
  return typeof value === "string" && /^-?\d\.\d+e[+-]\d+$/.test(value) ? Number(value) : value;
}

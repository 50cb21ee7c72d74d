import { type Field, isUnsupported } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { itemsOf } from "../../../values/list.ts";
import { converted, toSql } from "../../values/sql-values.ts";
import { doubleQuoted, type RowSource, rowsAlias, type SourceColumn } from "../statements.ts";

/** Rows as an array for each column. `used` parameters come before these. */
export function rowSource(columns: readonly SourceColumn[], used: number): RowSource {
  const params = columns.map(({ field, values, stored }) => {
    const short = field.list ? undefined : shortLiteral(field, values, stored.type);
    if (short) return short;
    const convert = field.type === "Bytes" ? (hex: Value) => `\\x${hex}` : toSql(field);
    const list = (value: Value) =>
      arrayLiteral(itemsOf(value).map((item) => (convert && item !== null ? convert(item) : item)));
    return arrayLiteral(converted(values, field.list ? list : convert));
  });
  // An array cannot hold arrays of different lengths, so a list goes as text. Money's own text follows the locale.
  const typeOf = ({ stored }: SourceColumn) => stored.type.replace(/^money(?=(\[\])?$)/, "numeric");
  // So does an Unsupported type, whose arrays may have a delimiter of their own.
  const isText = ({ field, stored }: SourceColumn) => field.list || isUnsupported(field) || stored.rowType;
  const arrays = columns.map((column, at) => `$${used + at + 1}::${isText(column) ? "text" : typeOf(column)}[]`);
  const values = columns.map((column, at) => {
    if (column.stored.rowType) return convertedByRow(column, `${rowsAlias}.c${at}`);
    if (isUnsupported(column.field)) return `${rowsAlias}.c${at}::${column.stored.fullType}`;
    const casts = new Set([...(column.field.list ? [typeOf(column)] : []), column.stored.type]);
    return column.field.list || typeOf(column) !== column.stored.type
      ? [`${rowsAlias}.c${at}`, ...casts].join("::")
      : `${rowsAlias}.c${at}`;
  });
  // In FROM, each unnest would first store its whole result.
  const from = `(SELECT ${arrays.map((array, at) => `unnest(${array}) AS c${at}`).join(", ")}) AS ${rowsAlias}`;
  return { from, values, params, bytes: params.reduce((total, { length }) => total + length * 3, 0) };
}

/** A cast needs USAGE on the schema of its type, which Supabase's roles lack. Filling a row of the table needs none. */
function convertedByRow({ field, stored: { name, rowType } }: SourceColumn, text: string): string {
  const value = field.type === "Json" && !field.list ? `${text}::json` : text;
  // With a row to start from, the domains of the other columns are not checked.
  const blank = `ROW((NULL::${rowType}).*)::${rowType}`;
  const key = `convert_from(decode('${Buffer.from(name).toString("hex")}', 'hex'), 'UTF8')`;
  return `(json_populate_record(${blank}, json_build_object(${key}, ${value}))).${doubleQuoted(name)}`;
}

/** A shorter literal, for values that need no quotes. Prisma copies a parameter three times, and the database waits meanwhile. */
function shortLiteral(field: Field, values: readonly Value[], type: string): string | undefined {
  const joined = (items: readonly Value[]) =>
    `{${(items.includes(null) ? items.map((item) => item ?? "NULL") : items).join()}}`;
  if (isUnsupported(field)) return undefined;
  if (type === "numeric" || type === "bigint")
    return ["Decimal", "BigInt"].includes(field.type) ? joined(values) : undefined;
  if (field.type === "Boolean" && type === "boolean") return joined(converted(values, (value) => (value ? "t" : "f")));
  if (field.type !== "DateTime" || type !== "timestamp without time zone" || toSql(field)) return undefined;
  return joined(values).replace(/(?:T00:00:00)?\.000Z/g, "");
}

/** An array literal such as `{"a",NULL}`. Apart from its brackets it is JSON, unless some text has a control character. */
export function arrayLiteral(values: readonly Value[]): string {
  const json = JSON.stringify(values);
  if (!/\\[^"\\]/.test(json)) return `{${json.slice(1, -1)}}`;
  return `{${values.map((value) => (value === null ? "NULL" : `"${String(value).replace(/["\\]/g, "\\$&")}"`)).join(",")}}`;
}

import type { Field } from "../../schema/model.ts";
import { limitsOf } from "../../schema/native-types.ts";
import type { Value } from "../../values/codec.ts";
import { type RowSource, rowsAlias, type SourceColumn } from "../dialect.ts";
import { converted, jsonRows, toSql } from "../stored.ts";
import { spellingOf } from "./mysql-unsupported.ts";

type Source = Omit<RowSource, "bytes">;

/** Rows as one JSON parameter, which JSON_TABLE turns into a table. */
export function rowSource(given: readonly SourceColumn[], size: number): Source {
  const columns = given.map((column) => ({ ...column, values: converted(column.values, converterFor(column.field)) }));
  const onlyWritten = columns.length > 2 && !columns.some(({ compared }) => compared);
  const source = (onlyWritten ? asLines(columns, size) : undefined) ?? asArrays(columns, size);
  return { ...source, values: columns.map(({ field }, at) => columnValue(field, String(source.values[at]))) };
}

function columnValue(field: Field, cell: string): string {
  const isBytes = field.type === "Bytes";
  // A BIT column would take a text's bytes for its bits.
  if (field.native?.[0] === "Bit") return `CAST(${isBytes ? `CONV(${cell}, 16, 10)` : cell} AS UNSIGNED)`;
  return isBytes ? `UNHEX(${cell})` : (spellingOf(field)?.fromText(cell) ?? cell);
}

function jsonTable(definitions: readonly string[], json = "?"): string {
  return `JSON_TABLE(${json}, '$[*]' COLUMNS (${definitions.join(", ")})) AS ${rowsAlias}`;
}

function asArrays(columns: readonly SourceColumn[], size: number): Source {
  const pathTo = (at: number) => (columns.length > 1 ? `$[${at}]` : "$");
  return {
    from: jsonTable(columns.map((column, at) => `c${at} ${typeFor(column)} PATH '${pathTo(at)}'`)),
    values: columns.map((_, at) => `${rowsAlias}.c${at}`),
    params: [
      jsonRows(
        columns.map(({ values }) => values),
        size,
      ),
    ],
  };
}

/**
 * MariaDB parses a row's JSON once for each column. Cutting a line of bytes at a separator is much quicker, if there
 * are two characters that no cell has: one to separate, and one for NULL.
 */
function asLines(columns: readonly SourceColumn[], size: number): Source | undefined {
  const isText = ({ field }: SourceColumn) => ["String", "Enum", "Json"].includes(field.type);
  const texts = columns.filter(isText).map(({ values }) => values.join(""));
  const [separator, nothing] = [..."|^~`<>"].filter((mark) => !texts.some((text) => text.includes(mark)));
  if (!separator || !nothing) return undefined;

  let longest = 0;
  const parts = new Array<Value>(columns.length);
  const lines = Array.from({ length: size }, (_, row) => {
    for (let at = 0; at < columns.length; at++) parts[at] = columns[at]!.values[row] ?? nothing;
    const line = parts.join(separator);
    longest = Math.max(longest, line.length);
    return line;
  });
  if (longest > 2000) return undefined;

  const cut = (text: string, count: number) => `SUBSTRING_INDEX(${text}, _latin1'${separator}', ${count})`;
  const values = columns.map((column, at) => {
    const fromEnd = at - columns.length;
    const cell = at < -fromEnd ? cut(cut(`${rowsAlias}.line`, at + 1), -1) : cut(cut(`${rowsAlias}.line`, fromEnd), 1);
    const hasNulls = column.values.includes(null);
    const bytes = isText(column) || hasNulls ? `CAST(${cell} AS BINARY)` : cell;
    const value = hasNulls ? `NULLIF(${bytes}, _binary'${nothing}')` : bytes;
    return isText(column) ? `CONVERT(${value} USING utf8mb4)` : value;
  });
  // As latin1, in which any byte is a character, UTF-8 passes through unread. A UTF-16 unit takes up to three bytes.
  const json = "CONVERT(CAST(CONVERT(? USING utf8mb4) AS BINARY) USING latin1)";
  const from = jsonTable([`line VARCHAR(${longest * 3}) CHARACTER SET latin1 PATH '$'`], json);
  return { from, values, params: [JSON.stringify(lines)] };
}

function converterFor(field: Field): ((value: Value) => Value) | undefined {
  if (field.type === "Boolean") return Number;
  // MySQL's JSON parser may miss a number's last digit. Text it converts exactly.
  if (field.type === "Float") return String;
  if (field.type !== "DateTime" || limitsOf(field).part) return toSql(field);
  return (moment) => String(moment).slice(0, -1);
}

/**
 * JSON_TABLE cuts a value to fit its type, and says nothing. So text gets room for the longest, and it is the real
 * column that refuses what does not fit. Only a key takes on the column's type and collation, to use its index.
 */
function typeFor({ field, values, stored, compared }: SourceColumn): string {
  if (field.type === "Int" || field.type === "BigInt" || field.type === "Boolean") return "BIGINT";
  if (compared && ["Float", "Decimal", "DateTime"].includes(field.type)) return stored.type;
  if (field.type === "Float") return "DOUBLE";
  let longest = 1;
  for (const cell of values) if (cell !== null) longest = Math.max(longest, String(cell).length);
  const type = longest <= 512 ? `VARCHAR(${2 ** Math.ceil(Math.log2(longest))})` : "LONGTEXT";
  const own = compared && stored.collation && field.type !== "Bytes";
  return `${type} CHARACTER SET ${own ? `${stored.charset} COLLATE ${stored.collation}` : "utf8mb4"}`;
}

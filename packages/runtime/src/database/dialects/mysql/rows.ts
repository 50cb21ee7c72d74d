import { fastPaths } from "../../../config/fast-paths.ts";
import type { Field } from "../../../schema/model.ts";
import { limitsOf } from "../../../schema/native-types.ts";
import type { Value } from "../../../values/codec.ts";
import { converted, jsonRows, toSql } from "../../values/sql-values.ts";
import { type RowSource, rowsAlias, type SourceColumn } from "../statements.ts";
import { cutFromBytes } from "./bytes.ts";
import { spellingOf } from "./unsupported.ts";

interface Source extends Omit<RowSource, "bytes"> {
  readonly params: readonly (string | Buffer)[];
}

const manyRows = 50;

/** Rows as parameters, which JSON_TABLE turns into a table. */
export function rowSource(given: readonly SourceColumn[], size: number, takesBytes: boolean): Source {
  const columns = given.map((column) => ({ ...column, values: converted(column.values, converterFor(column.field)) }));
  // Only an insert has each value once, in order, and before its FROM.
  const isLargeInsert = size >= manyRows && columns.length > 2 && !columns.some(({ compared }) => compared);
  const source =
    (isLargeInsert && takesBytes && fastPaths().packedInserts ? asBytes(columns, size) : undefined) ??
    asArrays(columns, size);
  return { ...source, values: columns.map(({ field }, at) => columnValue(field, String(source.values[at]))) };
}

function columnValue(field: Field, cell: string): string {
  const isBytes = field.type === "Bytes";
  // A BIT column would take a text's bytes for its bits.
  if (field.native?.[0] === "Bit") return `CAST(${isBytes ? `CONV(${cell}, 16, 10)` : cell} AS UNSIGNED)`;
  return isBytes ? `UNHEX(${cell})` : (spellingOf(field)?.fromText(cell) ?? cell);
}

function jsonTable(definitions: readonly string[]): string {
  return `JSON_TABLE(?, '$[*]' COLUMNS (${definitions.join(", ")})) AS ${rowsAlias}`;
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
 * MariaDB parses a row's JSON once for each column, so here JSON only numbers the rows. MySQL parses it once, and
 * would take these parameters for text.
 */
function asBytes(columns: readonly SourceColumn[], size: number): Source | undefined {
  // The SQL of an Unsupported type repeats the cell, and so would repeat the cell's parameters.
  if (columns.some(({ field }) => spellingOf(field))) return undefined;
  const cuts = columns.map(({ values }) => cutFromBytes(values, `${rowsAlias}.number`));
  if (!cuts.every((cut) => cut !== undefined)) return undefined;
  const charsetOf = ({ field }: SourceColumn) =>
    ["String", "Enum", "Json"].includes(field.type) ? "utf8mb4" : "latin1";
  return {
    from: jsonTable(["number FOR ORDINALITY"]),
    values: cuts.map(({ cell }, at) => `CONVERT(${cell} USING ${charsetOf(columns[at]!)})`),
    params: [...cuts.flatMap(({ params }) => params), `[${"0,".repeat(size - 1)}0]`],
  };
}

function converterFor(field: Field): ((value: Value) => Value) | undefined {
  if (field.type === "Boolean") return Number;
  // MySQL's JSON parser may miss a number's last digit. Text it converts exactly.
  if (field.type === "Float") return String;
  if (field.type !== "DateTime" || limitsOf(field).part) return toSql(field);
  return (moment) => {
    const text = String(moment);
    return text.slice(0, text.endsWith(".000Z") ? (text.startsWith("T00:00:00", 10) ? 10 : -5) : -1);
  };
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

import { isUnsupported } from "../../../schema/model.ts";
import type { Value } from "../../../values/codec.ts";
import { converted, jsonRows, toSql } from "../../values/sql-values.ts";
import { type RowSource, rowsAlias, type SourceColumn } from "../statements.ts";
import type { Traits } from "./traits.ts";

/** A field's values as one or two JSON columns, and the SQL that makes the value of them. */
interface Encoded {
  readonly columns: readonly (readonly Value[])[];
  value(first: string, second: string): string;
}

/** Rows as one JSON parameter. */
export function rowSource(columns: readonly SourceColumn[], size: number, traits: Traits): RowSource {
  const encoded = columns.map((column) => encode(column, traits));
  const all = encoded.flatMap((each) => each.columns);
  const cell = (at: number) => (all.length === 1 ? `${rowsAlias}.value` : `(${rowsAlias}.value ->> ${at})`);
  let next = 0;
  const values = encoded.map((each) => {
    next += each.columns.length;
    return each.value(cell(next - each.columns.length), cell(next - 1));
  });
  const json = jsonRows(all, size);
  return { from: `${traits.each}(?) AS ${rowsAlias}`, values, params: [json], bytes: json.length * 3 };
}

function encode({ field, values, stored }: SourceColumn, { datesAsText, power }: Traits): Encoded {
  const as = (value: Encoded["value"], convert = toSql(field)) => ({ columns: [converted(values, convert)], value });
  if (isUnsupported(field)) return as((cell) => asDeclared(cell, stored.type));
  switch (field.type) {
    case "Float":
    case "Decimal":
      return exactFloats(
        values.map((value) => (value === null ? null : Number(value))),
        power,
      );
    case "BigInt":
      return as((cell) => `CAST(${cell} AS INTEGER)`);
    case "Bytes":
      return as((cell) => `unhex(${cell})`);
    case "DateTime":
      return datesAsText
        ? as((cell) => `substr(${cell}, 1, 23) || '+00:00'`)
        : as(String, (text) => Date.parse(String(text)));
    default: {
      // JSON text ends at a NUL in some versions.
      const hasNul =
        field.type === "String" && values.some((value) => typeof value === "string" && value.includes("\0"));
      if (!hasNul) return as(String);
      return as(
        (cell) => `CAST(unhex(${cell}) AS TEXT)`,
        (text) => Buffer.from(String(text)).toString("hex"),
      );
    }
  }
}

/** A text as a column of this declared type would hold it, by the rules of affinity. `X'00FF'` is a blob. */
function asDeclared(text: string, type: string): string {
  const [number, real] = [`CAST(${text} AS NUMERIC)`, `CAST(${text} AS REAL)`];
  const affinities: [RegExp, string][] = [
    [/INT/i, `iif(${number} = ${text}, ${number}, ${text})`],
    [/CHAR|CLOB|TEXT/i, text],
    // Such a column converts nothing. A text that is just how a number is printed stands for that number.
    [
      /BLOB|^(ANY)?$/i,
      `CASE ${text} WHEN quote(${number}) THEN ${number} WHEN quote(${real}) THEN ${real} ELSE ${text} END`,
    ],
    [/REAL|FLOA|DOUB/i, `iif(${number} = ${text}, ${real}, ${text})`],
  ];
  const [, plain] = affinities.find(([pattern]) => pattern.test(type)) ?? affinities[0] ?? [];
  const blob = `iif(${text} GLOB 'X''*''', unhex(substr(${text}, 3, length(${text}) - 3)), NULL)`;
  return `coalesce(${blob}, ${plain})`;
}

/**
 * SQLite does not always read a float's digits as the nearest float. One division or multiplication of two exact
 * numbers does give it: so floats go as whole numbers over a power of ten, or else as mantissa and exponent.
 */
function exactFloats(numbers: readonly (number | null)[], power: string | undefined): Encoded {
  for (const scale of [1e2, 1e6, 1e10]) {
    const fits = (number: number | null) =>
      number === null || (Math.abs(number * scale) < 2 ** 53 && Math.round(number * scale) / scale === number);
    if (numbers.every(fits)) {
      return {
        columns: [numbers.map((number) => number && Math.round(number * scale))],
        value: (cell) => `${cell} / ${scale}.0`,
      };
    }
  }
  const exponentOf = (number: number) => Math.max(-1074, binaryExponent(number) - 52);
  const exponents = numbers.map((number) => number && exponentOf(number));
  const mantissas = numbers.map((number) => number && number / 2 ** exponentOf(number));
  const value: Encoded["value"] = power ? (mantissa, exponent) => `${mantissa} * ${power}(2, ${exponent})` : shifted;
  return { columns: [mantissas, exponents], value };
}

/** Multiplies by a power of two without the math functions, up to 60 bits at a time. Each step is exact. */
function shifted(mantissa: string, exponent: string): string {
  const step = "iif(bits > 0, number * (1 << min(bits, 60)), number / (1 << min(-bits, 60)))";
  return `(WITH RECURSIVE seedbed_steps(number, bits) AS (SELECT CAST(${mantissa} AS REAL), ${exponent}
    UNION ALL SELECT ${step}, bits - max(-60, min(bits, 60)) FROM seedbed_steps WHERE bits <> 0)
    SELECT number FROM seedbed_steps WHERE bits = 0)`;
}

const bits = new DataView(new ArrayBuffer(8));

function binaryExponent(number: number): number {
  bits.setFloat64(0, number);
  return ((bits.getUint16(0) >> 4) & 0x7ff) - 1023;
}

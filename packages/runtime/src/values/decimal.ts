import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, rounded, textual } from "./codec.ts";
import { roundDigits, survivesFloat } from "./digits.ts";
import { formatNumber, isPlain, readNumber } from "./number-spelling.ts";

export function decimalCodec(field: Field): Codec {
  const { precision, scale } = limitsOf(field);
  const codec = textual((text, reading) => {
    const digits = isPlain(text, reading) ? text : readNumber(text, reading, "a number");
    if (typeof digits !== "string") return digits;
    if (field.provider === "sqlite" && !fitsSqlite(digits)) {
      const message = `${quoted(text)} would lose digits, because SQLite stores a Decimal as a float`;
      return invalid(message, `keep to 15 significant digits, or make ${field.name} a String`, digits);
    }
    if (precision === undefined || scale === undefined) return digits;

    const value = roundDigits(digits, scale);
    if (wholeDigits(value) > precision - scale) {
      const message = `${quoted(text)} is too large for ${field.name}, which is ${columnType(field)}`;
      return invalid(message, `keep to ${precision - scale} digits before the decimal mark, or widen the type`, value);
    }
    if (value === digits) return value;
    const message = `${quoted(text)} will be stored as ${value}, because ${field.name} is ${columnType(field)}`;
    return rounded(message, `keep to ${scale} digits after the decimal mark, or widen the type`, value);
  });
  return { ...codec, format: formatNumber };
}

/** SQLite turns a whole float into the 64-bit integer that it is, which past 2^53 has other digits than it prints. */
function fitsSqlite(digits: string): boolean {
  if (digits.length <= 15) return true;
  if (!survivesFloat(digits)) return false;
  const size = Math.abs(Number(digits));
  return size <= Number.MAX_SAFE_INTEGER || size >= 2 ** 63 || BigInt(Number(digits)) === BigInt(digits);
}

function wholeDigits(digits: string): number {
  const start = digits[0] === "-" ? 1 : 0;
  const point = digits.indexOf(".");
  return digits[start] === "0" ? 0 : (point < 0 ? digits.length : point) - start;
}

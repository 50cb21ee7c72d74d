import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, rounded, textual } from "./codec.ts";
import { survivesFloat } from "./digits.ts";
import { formatNumber, isPlain, readNumber } from "./number-spelling.ts";

export function floatCodec(field: Field): Codec {
  const { single } = limitsOf(field);
  const codec = textual((text, reading) => {
    const digits = isPlain(text, reading) ? text : readNumber(text, reading, "a number");
    if (typeof digits !== "string") return digits;
    // Adding zero turns -0, which not every database keeps, into 0.
    const double = Number(digits) + 0;
    const value = single ? asSingle(double) : double;
    if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(digits))) {
      const message = `${quoted(text)} is out of range for ${field.name}, which is ${columnType(field)}`;
      return invalid(message, "use a Decimal field for such numbers");
    }
    // Up to 17 digits are how programs print a float, so only longer numbers have lost something.
    const exact = single ? value === double : digits.length <= 17 || isPrintedFloat(digits);
    if (exact) return value;
    return rounded(`${quoted(text)} will be stored as ${value}`, "use a Decimal field to keep every digit", value);
  });
  return { ...codec, format: formatNumber };
}

function isPrintedFloat(digits: string): boolean {
  return survivesFloat(digits) || (digits.includes(".") && digits.replace(/^[-0.]+|\./g, "").length <= 17);
}

/** The number with the fewest digits that is the same 32-bit float. */
function asSingle(number: number): number {
  const stored = Math.fround(number);
  for (let precision = 1; precision < 9; precision++) {
    const shorter = Number(stored.toPrecision(precision));
    if (Math.fround(shorter) === stored) return shorter;
  }
  return Number(stored.toPrecision(9));
}

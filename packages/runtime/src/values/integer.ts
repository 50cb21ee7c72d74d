import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, textual } from "./codec.ts";
import { readNumber } from "./number-spelling.ts";

const safe = BigInt(Number.MAX_SAFE_INTEGER);
const short = /^(?:0|-?[1-9]\d{0,14})$/;

/** Int and BigInt. */
export function integerCodec(field: Field): Codec {
  const big = field.type === "BigInt";
  const { min = big ? -(2n ** 63n) : -safe, max = big ? 2n ** 63n - 1n : safe } = limitsOf(field);
  const [low, high] = [Number(min), Number(max)];

  const codec = textual((text, reading) => {
    if (short.test(text)) {
      const number = Number(text);
      if (number >= low && number <= high) return big ? text : number;
    }
    if (/^[+-]?\d[\d.,]*e[+-]?\d+$/i.test(text)) {
      return invalid(
        `${quoted(text)} is in scientific notation, to which spreadsheets shorten long numbers, so digits may be lost`,
        "restore the digits from the source, and format the column as text before saving",
      );
    }
    const digits = readNumber(text, reading, "a whole number", true);
    if (typeof digits !== "string") return digits;
    if (digits.includes(".")) {
      return invalid(`${quoted(text)} is not a whole number`, `round it, or make ${field.name} a Decimal or a Float`);
    }
    const value = big ? digits : Number(digits);
    if (BigInt(digits) >= min && BigInt(digits) <= max) return value;
    const message = `${quoted(text)} is out of range for ${field.name}, which is ${columnType(field)}`;
    return invalid(message, `use a number from ${min} to ${max}, or a wider type`, value);
  });
  return big ? { ...codec, toClient: (value) => BigInt(String(value)) } : codec;
}

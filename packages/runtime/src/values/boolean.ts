import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import { type Codec, Objection, textual } from "./codec.ts";

const words = new Map([
  ...["true", "t", "yes", "y", "on", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "off", "0"].map((word) => [word, false] as const),
]);

/** How MySQL writes a `BIT(1)`. */
const bits = new Map([
  ["\0", false],
  ["\x01", true],
  ["0x00", false],
  ["0x01", true],
]);

export function booleanCodec(): Codec {
  const codec = textual(
    (text, { preset }) =>
      words.get(text) ??
      (preset === "mysql" ? bits.get(text) : undefined) ??
      words.get(text.trim().toLowerCase()) ??
      new Objection({
        code: "invalid-value",
        message: `${quoted(text)} is not a Boolean`,
        ...didYouMean(text, ["true", "false"], "write true or false, yes or no, on or off, 1 or 0"),
      }),
  );
  return { ...codec, format: (value, reading) => String(reading?.preset === "mysql" ? Number(value) : value) };
}

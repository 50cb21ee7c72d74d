import { didYouMean } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import { type Codec, Objection, textual } from "./codec.ts";

const words = new Map([
  ...["true", "t", "yes", "y", "on", "1"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "off", "0"].map((word) => [word, false] as const),
]);

export function booleanCodec(): Codec {
  return textual(
    (text) =>
      words.get(text) ??
      words.get(text.trim().toLowerCase()) ??
      new Objection({
        code: "invalid-value",
        message: `${quoted(text)} is not a Boolean`,
        ...didYouMean(text, ["true", "false"], "write true or false, yes or no, on or off, 1 or 0"),
      }),
  );
}

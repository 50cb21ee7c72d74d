import { counted, quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, standard } from "./codec.ts";

export function bytesCodec(field: Field): Codec {
  const { length = Number.POSITIVE_INFINITY, padded, shape } = limitsOf(field);

  function fit(bytes: Uint8Array) {
    const hex = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
    if (bytes.length > length && shape !== "object-id") {
      const message = `the value has ${counted(bytes.length, "byte")}, but ${field.name} is ${columnType(field)}`;
      return invalid(message, "shorten it, or widen the type", hex);
    }
    if (!padded) return hex;
    return shape === "bits" ? hex.padStart(length * 2, "0") : hex.padEnd(length * 2, "0");
  }

  const parse: Codec["parse"] = (text) => {
    const bytes = decode(text.replace(/\s+/g, ""));
    return bytes
      ? fit(bytes)
      : invalid(`${quoted(text)} is not Bytes`, "write base64, or pairs of hex digits after 0x");
  };
  return {
    parse,
    format: (value) => `0x${value}`,
    toClient: (value) => new Uint8Array(Buffer.from(String(value), "hex")),
    fromClient: (value) => (value instanceof Uint8Array ? fit(value) : parse(String(value), standard)),
  };
}

function decode(text: string): Buffer | undefined {
  if (/^(?:0x|\\x)/i.test(text)) {
    return text.length % 2 === 0 && !/[^\da-f]/i.test(text.slice(2)) ? Buffer.from(text.slice(2), "hex") : undefined;
  }
  // Node skips what is not base64, so only a text that it would write again is taken.
  const bytes = Buffer.from(text, "base64");
  const usual = text.replaceAll("-", "+").replaceAll("_", "/");
  return usual.padEnd(Math.ceil(usual.length / 4) * 4, "=") === bytes.toString("base64") ? bytes : undefined;
}

import { types } from "node:util";
import { counted, quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import {
  ambiguous,
  type Codec,
  invalid,
  isForPostgres,
  Objection,
  type Reading,
  standard,
  Undecided,
  type Value,
} from "./codec.ts";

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

  const parse: Codec["parse"] = (text, reading) => {
    const bytes = bytesAs(reading) === "text" ? ownBytes(text, reading) : decode(text, reading);
    return bytes instanceof Objection ? bytes : fit(bytes);
  };
  return {
    parse,
    format,
    toClient: (value) => new Uint8Array(Buffer.from(String(value), "hex")),
    fromClient: (value) => (types.isUint8Array(value) ? fit(value) : parse(String(value), standard)),
  };
}

/** The spelling that an option or a preset gives Bytes. MySQL and H2 write the bytes themselves. */
export function bytesAs({ bytes, preset }: Reading = {}): Reading["bytes"] {
  return bytes ?? (preset === "mysql" || preset === "h2" ? "text" : undefined);
}

function format(value: Value, reading?: Reading): string {
  const [hex, spelling] = [String(value), bytesAs(reading)];
  if (spelling === undefined) return `${isForPostgres(reading) ? "\\x" : "0x"}${hex}`;
  if (spelling === "hex") return hex;
  const text = Buffer.from(hex, "hex").toString(spelling === "text" ? "utf8" : "base64");
  return spelling === "base64" && markedHex(text) ? `0x${hex}` : text;
}

function fromHex(digits: string | undefined): Buffer | undefined {
  const isHex = digits !== undefined && digits.length % 2 === 0 && !/[^\da-f]/i.test(digits);
  return isHex ? Buffer.from(digits, "hex") : undefined;
}

/** Hex that says so: `0x00ff`, PostgreSQL's `\x00ff`, or SQL's `X'00ff'`. */
function markedHex(text: string): Buffer | undefined {
  if (/^(?:0x|\\x)/i.test(text)) return fromHex(text.slice(2));
  return /^x'/i.test(text) && text.endsWith("'") && text.length > 2 ? fromHex(text.slice(2, -1)) : undefined;
}

/** Hex as digests, UUIDs and addresses are printed. */
function bareHex(text: string): Buffer | undefined {
  return fromHex(text.replace(/^\{(.*)\}$/s, "$1").replace(/(?<=[\da-f]{2})[-:]/gi, ""));
}

/** Base64 of four bytes or more is next to never all hex digits in one case. */
function looksLikeHex(text: string): boolean {
  return (bareHex(text)?.length ?? 0) >= 4 && (text === text.toLowerCase() || text === text.toUpperCase());
}

function fromBase64(text: string): Buffer | undefined {
  // Node skips what is not base64, so only a text that it would write again is taken.
  const bytes = Buffer.from(text, "base64");
  const usual = text.replaceAll("-", "+").replaceAll("_", "/");
  return usual.padEnd(Math.ceil(usual.length / 4) * 4, "=") === bytes.toString("base64") ? bytes : undefined;
}

function decode(cell: string, reading: Reading): Buffer | Objection {
  const { bytes, convention } = reading;
  const text = cell.replace(/\s+/g, "");
  const marked = markedHex(text);
  if (marked) return marked;
  if (bytes === "hex") {
    return (
      bareHex(text) ??
      invalid(`${quoted(cell)} is not hex`, "write pairs of hex digits, or change the csv option bytes")
    );
  }
  if (!bytes && convention !== "base64" && looksLikeHex(text)) {
    const help = 'set the csv option bytes to "hex", "base64" or "text"; or write hex digits alone after 0x';
    return new Undecided(`${quoted(cell)} looks like hex, but Bytes without 0x are base64`, help);
  }
  const decoded = bytes || !/^0x/i.test(text) ? fromBase64(text) : undefined;
  // One cell that cannot be hex decides those of its column that could be either.
  if (decoded?.length && !convention && !bareHex(text)) reading.proof = "base64";
  return decoded ?? invalid(`${quoted(cell)} is not Bytes`, hintFor(text));
}

function hintFor(text: string): string {
  if (text.startsWith("\\\\x")) return 'this is how COPY writes bytes; set the csv option preset to "copy"';
  return 'write base64, or pairs of hex digits after 0x; or set the csv option bytes to "hex", "base64" or "text"';
}

function ownBytes(text: string, { bytes, preset }: Reading): Buffer | Objection {
  if (bytes) return Buffer.from(text);
  if (markedHex(text) || looksLikeHex(text)) {
    const help = 'set the csv option bytes to "hex" or "text"';
    return ambiguous(`${quoted(text)} looks like hex, but ${preset} writes the bytes themselves`, help);
  }
  if (!text.includes("\ufffd")) return Buffer.from(text);
  const help = 'write the column in hex, and set the csv option bytes to "hex"';
  return invalid(`${quoted(text)} has U+FFFD, which stands for bytes that were lost as text`, help);
}

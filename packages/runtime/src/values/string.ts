import { isIP, isIPv6, SocketAddress } from "node:net";
import { counted, quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, type Limits, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, textual } from "./codec.ts";

/** Each `read` gives the text as the column stores it, or nothing if it has another shape. */
const shapes: Record<NonNullable<Limits["shape"]>, { what: string; read(text: string): string | undefined }> = {
  uuid: {
    what: "a UUID, such as 123e4567-e89b-12d3-a456-426614174000",
    read: (text) =>
      /^\{?([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\}?$/
        .exec(text.toLowerCase())
        ?.slice(1)
        .join("-"),
  },
  bits: { what: "a string of 0 and 1", read: (text) => (/^[01]*$/.test(text) ? text : undefined) },
  "object-id": {
    what: "an ObjectId of 24 hex digits",
    read: (text) => (/^[\da-f]{24}$/i.test(text) ? text.toLowerCase() : undefined),
  },
  inet: {
    what: "an IP address, such as 192.0.2.1 or 2001:db8::/32",
    read(text) {
      const [, host = "", prefix] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
      const bits = isIPv6(host) ? 128 : 32;
      if (!isIP(host) || Number(prefix) > bits) return undefined;
      const { address } = new SocketAddress({ address: host, family: bits === 32 ? "ipv4" : "ipv6" });
      return Number(prefix) < bits ? `${address}/${Number(prefix)}` : address;
    },
  },
};

const measures: Record<NonNullable<Limits["unit"]>, (text: string) => number> = {
  characters: (text) => text.length - (text.match(/[\ud800-\udbff]/g)?.length ?? 0),
  bytes: (text) => Buffer.byteLength(text),
  "UTF-16 units": (text) => text.length,
};

export function stringCodec(field: Field): Codec {
  const { length = Number.POSITIVE_INFINITY, unit = "characters", padded, shape } = limitsOf(field);
  const refusesNul = field.provider === "postgresql" || field.provider === "cockroachdb";

  const codec = textual((text) => {
    let value = padded && !shape ? withoutPadding(text) : text;
    if (shape) {
      const shaped = shapes[shape].read(text);
      if (shaped === undefined)
        return invalid(`${quoted(text)} does not fit ${field.name}`, `write ${shapes[shape].what}`);
      value = shaped;
    }
    if (refusesNul && value.includes("\0")) {
      const help = `remove it, or make ${field.name} a Bytes field`;
      return invalid(`${quoted(text)} has a NUL character, which PostgreSQL cannot store in text`, help, value);
    }
    // No unit counts more than three for one UTF-16 unit, so most values need no measuring.
    const size = value.length * 3 <= length ? value.length : measures[unit](value);
    if (size <= length && !(shape && padded && size < length)) return value;
    return invalid(
      `${quoted(text)} has ${counted(size, unit.slice(0, -1))}, but ${field.name} is ${columnType(field)}`,
      field.native ? `make it fit ${length} ${unit}, or change the type` : "shorten it, or give the field @db.Text",
      value,
    );
  });
  return {
    ...codec,
    fromClient: (value) =>
      typeof value === "string" && value.isWellFormed()
        ? codec.fromClient(value)
        : invalid(`${field.name} takes a string of whole characters`, "pass a string"),
  };
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

const month = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
const damage = new RegExp(
  `^(?:\\d(?:[.,]\\d+)?E\\+\\d{2,3}|\\d{1,2}-${month}|${month}-\\d{2}|#(?:N/A|REF!|VALUE!|NAME\\?|DIV/0!|NUM!|###+))$`,
);

/** Whether the text is what a spreadsheet makes of a long number, of a code like SEPT2, or of a broken formula. */
export function looksDamaged(text: string): boolean {
  return damage.test(text);
}

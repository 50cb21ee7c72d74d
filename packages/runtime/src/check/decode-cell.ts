// Turns one cell into a value of its field.
import { isUtf8 } from "node:buffer";
import { isEnv } from "../config/env.ts";
import { broken, type Cell, isGap } from "../dataset/cell.ts";
import { quoted } from "../diagnostics/wording.ts";
import { isMark, type Mark, markToJson } from "../schema/mark.ts";
import { type Field, labelField } from "../schema/model.ts";
import { isSecret } from "../schema/secret.ts";
import { likeNull } from "../source/csv/doubts.ts";
import { isUnread } from "../source/environment.ts";
import { type Marker, type RawCell, textOf } from "../source/sheet.ts";
import { bytesAs } from "../values/bytes.ts";
import { asksClock, byClock, isClockText } from "../values/clock.ts";
import { type Codec, invalid, Objection, type Reading, Undecided, type Value } from "../values/codec.ts";
import { codecFor, itemCodecFor } from "../values/codecs.ts";
import { concealed } from "../values/conceal.ts";
import { itemsOf, listOf } from "../values/list.ts";
import { looksDamaged } from "../values/string.ts";
import { asAbsent } from "./absent-words.ts";

/** How to turn one column's cells into values. It is plain data, so it can cross to a worker thread. */
export interface Decoding {
  /** Where the column is in the block's rows, and which cell of the source that is. */
  readonly index: number;
  readonly cell: number | undefined;
  readonly field: Field;
  /** What a blank cell means; nothing if it is a mistake. */
  readonly blank: Cell | undefined;
  /** Whether NULL is a value. */
  readonly nullable: boolean;
  /** The cells name other rows, so whether those exist is all that matters. */
  readonly refers: boolean;
  /** See `ColumnHead`. */
  readonly takesLabels?: boolean | undefined;
  /** The cells identify rows, so a spreadsheet's damage to them is worth a warning. */
  readonly identifies: boolean;
  readonly reading: Reading;
}

export function decoderFor(decoding: Decoding, reading: Reading): (raw: RawCell) => Cell | Objection {
  const { field, blank, nullable, refers, identifies } = decoding;
  const codec = codecFor(field);
  const isText = field.type === "String" && !field.list;
  const isTime = field.type === "DateTime" && !field.list;
  const hasEmptyBytes = field.type === "Bytes" && !field.list && bytesAs(reading) !== undefined;
  const onBlank =
    blank !== undefined
      ? blank
      : new Objection({
          code: "missing-value",
          message: `${field.name} is required, but this cell is blank`,
          help: `fill it in${isText ? ' (write "" for an empty text)' : ""}, or make the field optional or give it a default`,
        });

  function fromText(text: string): Cell | Objection {
    if (text === "" && !isText && !hasEmptyBytes) return onBlank;
    if (isTime && asksClock(text)) return fromClock(text);
    const result = codec.parse(text, reading);
    if (result instanceof Objection) {
      return refers && result.value !== undefined ? result.value : asAbsent(result, text, field, nullable, reading);
    }
    if (!(identifies && isText && looksDamaged(text))) return result;
    const message = `${quoted(text)} looks like what a spreadsheet made of the real ${field.name}`;
    const help = "compare it with the source, and format the column as text before saving";
    return new Objection({ code: "suspicious-value", message, help }, result);
  }

  function fromClock(text: string): Cell | Objection {
    if (refers) return invalid(`${quoted(text)} changes from run to run, so it cannot name a row`, "write the date");
    const result = byClock(text, field, Date.now(), reading.timeZone);
    return result instanceof Objection ? result : { is: "clock", text };
  }

  /** Nothing can be said of a variable that is not read, but its fallback must do. */
  function unread(value: unknown): Cell | Objection {
    const result = isEnv(value) && value.fallback !== undefined && fromText(value.fallback);
    return result instanceof Objection && !(result instanceof Undecided) ? new Objection(result.problem) : broken;
  }

  function fromMarker(marker: Marker): Cell | Objection {
    if (marker.is === "typed" && isClockText(field, marker.value)) return fromClock(marker.value);
    switch (marker.is) {
      case "null": {
        if (nullable && isText && marker.doubt && onBlank === null) return new Objection(marker.doubt, null);
        if (nullable || field.list) return onBlank;
        const result = fromText(marker.text);
        if (marker.text === "" || result instanceof Undecided) return result;
        if (!isText && result instanceof Objection) {
          const message = `${field.name} is required, so it cannot be NULL`;
          const help =
            blank === undefined ? "fill it in, or make the field optional" : "leave it blank for the default";
          return new Objection({ code: "missing-value", message, help });
        }
        if (!isText || refers || marker.isPlain || typeof result === "object") return result;
        const message = `${quoted(marker.text)} is stored as text, because ${field.name} is required`;
        return new Objection({ code: "suspicious-value", message, help: "put it in quotes if that is right" }, result);
      }
      case "doubtful": {
        const result = fromText(marker.text);
        if (marker.remedy && result instanceof Objection && result.value === undefined) {
          return invalid(result.problem.message, marker.remedy);
        }
        return field.type === "String" && typeof result === "string" ? new Objection(marker.doubt, result) : result;
      }
      case "env":
        return unread(marker.value);
      case "items":
        if (field.list && isUnread(marker)) return broken;
        if (!field.list) return invalid(`${field.name} is no list`, "remove [] from the header");
        return listOf(marker.items.map((item) => itemOf(item, field, reading)));
      case "sql":
        return refers ? invalid("a reference cannot be SQL", "name the row by its key") : marker;
      case "omitted":
        return marker;
      case "mark":
        return markToJson(marker);
      case "copy":
        return unreported(decode(marker.cell));
      default: {
        const result = fromOutside(marker, field, codec, reading);
        // As in a file, a reference need not fit its key's column: it may be a label.
        return refers && result instanceof Objection && result.value !== undefined ? result.value : result;
      }
    }
  }

  function decode(raw: RawCell): Cell | Objection {
    if (typeof raw === "string") return fromText(raw);
    return raw === null ? onBlank : fromMarker(raw);
  }

  /** A word where an id is due was most likely meant to name the row by another field. */
  function decodeId(raw: RawCell): Cell | Objection {
    const result = decode(raw);
    if (!(result instanceof Objection) || !/^\p{L}/u.test(textOf(raw)) || likeNull.test(textOf(raw))) return result;
    const help = `this reference is by ${field.name}; to name the row by another field, set its model's key to that field`;
    return result.problem.code === "invalid-value" ? invalid(result.problem.message, help) : result;
  }

  if (field.hashed) return (raw) => concealed(unlessHash(decode(raw), field), field);
  if (isSecret(field)) return (raw) => concealed(decode(raw), field);
  return refers && field.generated?.[0] === "autoincrement" ? decodeId : decode;
}

const passwordHash = /^\$(?:2[abxy]?\$\d\d\$[./A-Za-z\d]{53}$|argon2(?:id|i|d)\$|scrypt\$|pbkdf2[\w-]*\$)/;

/** A text that is a hash already would be hashed again, and then nobody could sign in with the password. */
function unlessHash(result: Cell | Objection, { name }: Field): Cell | Objection {
  if (typeof result !== "string" || !passwordHash.test(result)) return result;
  const message = `this ${name} looks like a hash already, and will be hashed again`;
  const help = `write the password itself; or take ${name} out of hash, and list it under insertOnly`;
  return new Objection({ code: "suspicious-value", message, help }, result);
}

/** A value that is no cell's text: from code, or from a file of its own. */
function fromOutside(marker: Marker, field: Field, codec: Codec, reading: Reading) {
  if (marker.is === "problem") return new Objection(marker.problem);
  if (marker.is === "content") {
    if (field.type === "Bytes") return codec.fromClient(marker.bytes);
    if (isUtf8(marker.bytes)) return codec.parse(Buffer.from(marker.bytes).toString(), reading);
    return new Objection({ code: "invalid-encoding", message: "the file is not UTF-8", help: "save it as UTF-8" });
  }
  if (marker.is !== "typed") return invalid("a list cannot have this item", "give each item a value");
  const isDateText = field.type === "DateTime" && typeof marker.value === "string";
  return isDateText ? codec.parse(String(marker.value), reading) : codec.fromClient(marker.value);
}

function unreported(result: Cell | Objection): Cell | Objection {
  return result instanceof Objection && !(result instanceof Undecided) ? (result.value ?? broken) : result;
}

function itemOf(item: RawCell, field: Field, reading: Reading): Value | Mark | Objection {
  if (isMark(item)) return item;
  if (isGap(item) && item.is === "copy") return itemOf(item.cell, field, reading);
  const codec = itemCodecFor(field);
  return isGap(item) ? fromOutside(item, field, codec, reading) : codec.parse(item ?? "", reading);
}

const labelList: Field = { ...labelField, list: true };

/** Reads a reference that is no key as a label, or in a list each such item. Returns undefined if one is no text. */
export function asLabels(raw: RawCell, field: Field, reading: Reading): Value | undefined {
  if (!field.list) return labelIn(raw);
  const texts = typeof raw === "string" ? codecFor(labelList).parse(raw, reading) : undefined;
  let items: readonly RawCell[] | undefined = typeof texts === "string" ? itemsOf(texts).map(String) : undefined;
  if (isGap(raw) && raw.is === "items") items = raw.items;
  if (isGap(raw) && raw.is === "typed" && Array.isArray(raw.value))
    items = raw.value.map((value) => ({ is: "typed", value }));
  const results = items?.map((item) => {
    const key = itemOf(item, field, reading);
    return key instanceof Objection ? (key.value ?? labelIn(item) ?? key) : key;
  });
  const list = results && listOf(results);
  return list instanceof Objection ? undefined : list;
}

function labelIn(raw: RawCell): string | undefined {
  if (!isGap(raw)) return raw ?? undefined;
  return raw.is === "typed" && typeof raw.value === "string" ? raw.value : undefined;
}

import { types } from "node:util";
import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { columnType, limitsOf } from "../schema/native-types.ts";
import { type Codec, invalid, Objection, type Reading, rounded, standard } from "./codec.ts";
import { readDate } from "./date-spelling.ts";
import { fromDate, toDate } from "./microseconds.ts";
import { instantsAt } from "./time-zone.ts";
import type { WrittenDate } from "./written-date.ts";

const day = 86_400_000;

/** A moment from the year 1000 on that needs no calendar to be sure of. Most cells are like this. */
const usual =
  /^[1-9]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?)?$/;

export function dateTimeCodec(field: Field): Codec {
  // Drivers and Prisma Client read the years before 100 as years of the twentieth century.
  const {
    part,
    step = 1,
    digits = 3,
    from = "0100-01-01T00:00:00.000Z",
    to = "9999-12-31T23:59:59.999Z",
  } = limitsOf(field);
  const [earliest, latest] = [Date.parse(from), Date.parse(to)];
  const unrestricted = part === undefined && step === 1 && from < "1000" && to > "9999";

  const parse: Codec["parse"] = (text, reading) => {
    if (unrestricted && !reading.timeZone && !reading.dateFormat && usual.test(text)) {
      if (text.length === 10) return `${text}T00:00:00.000Z`;
      return `${text.slice(0, 10)}T${text.length < 23 ? `${text.slice(11, 19)}.000` : text.slice(11, 23)}Z`;
    }
    const written = readDate(text, reading);
    if (written instanceof Objection) return written;
    if (!written.date && part !== "time") return invalid(`${quoted(text)} is a time with no date`, "add the date");
    const wall = wallClock(written);
    if (wall === undefined) return invalid(`${quoted(text)} is not in the calendar`, "correct the date or the time");

    const exact = part === "date" ? wall : instantOf(text, wall, written, part ? standard : reading);
    if (exact instanceof Objection) return exact;
    const stored = part === "date" ? wall - timeOfDay(wall) : Math.round(exact / step) * step;
    if (part !== "time" && (stored < earliest || stored > latest)) {
      const message = `${quoted(text)} is outside what ${field.name} can store and Prisma Client can read back`;
      return invalid(message, `use a date from ${from.slice(0, 10)} to ${to.slice(0, 10)}`);
    }
    const microseconds = written.fraction.slice(3, digits).padEnd(3, "0");
    const coarse = new Date(part === "time" ? timeOfDay(stored) : stored).toISOString();
    const value = microseconds === "000" ? coarse : `${coarse.slice(0, -1)}${microseconds}Z`;
    const dropsDate = part === "time" && wall - timeOfDay(wall) !== 0;
    if (stored === exact && !dropsDate && !/[1-9]/.test(written.fraction.slice(digits))) return value;
    const reason =
      stored === exact && !dropsDate && digits === 3
        ? "Prisma keeps milliseconds"
        : `${field.name} is ${columnType(field)}`;
    return rounded(`${quoted(text)} will be stored as ${format(value)}, because ${reason}`, "write it that way", value);
  };

  function format(value: unknown, reading?: Reading): string {
    const text = String(value).replace(".000Z", "Z");
    // A stored value that is no moment, such as a TIME of 30 hours, stays as the database gave it.
    if (text[10] !== "T") return text;
    if (part === "date") return text.slice(0, 10);
    if (part === "time") return text.slice(11, -1);
    // MySQL takes no Z, and H2 would turn it into its own zone.
    const isSql = reading?.preset === "mysql" || reading?.preset === "h2";
    return isSql ? text.replace("T", " ").replace("Z", reading.timeZone ? "+00:00" : "") : text;
  }

  return {
    parse,
    format,
    toClient: (value) => toDate(String(value)),
    fromClient: (value) => parse(types.isDate(value) ? fromDate(value) : String(value), standard),
  };
}

function timeOfDay(moment: number): number {
  return ((moment % day) + day) % day;
}

/** The moment as if it were written in UTC; nothing for 30 February or 25 o'clock. */
function wallClock({ date, hour, minute, second, fraction, offset }: WrittenDate): number | undefined {
  const midnight = new Date(0);
  if (date) {
    midnight.setUTCFullYear(date.year, date.month - 1, date.day);
    if (midnight.getUTCMonth() !== date.month - 1 || midnight.getUTCDate() !== date.day) return undefined;
  }
  if (hour > 23 || minute > 59 || second > 59 || Number.isNaN(offset)) return undefined;
  return midnight.getTime() + ((hour * 60 + minute) * 60 + second) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
}

function instantOf(text: string, wall: number, { offset }: WrittenDate, { timeZone }: Reading): number | Objection {
  if (offset !== undefined || timeZone === undefined) return wall - Math.round((offset ?? 0) * 60_000);
  const [first, second] = instantsAt(wall, timeZone);
  if (first !== undefined && second === undefined) return first;
  const help = "add the offset from UTC, such as +01:00";
  if (first === undefined) return invalid(`${quoted(text)} does not exist in ${timeZone}: the clocks skip it`, help);
  const message = `${quoted(text)} occurs twice in ${timeZone}, because the clocks go back`;
  return new Objection({ code: "ambiguous-value", message, help });
}

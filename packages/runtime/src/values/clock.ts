// `now`, `today` and their offsets: times that are told from the clock when a row is inserted.
import { quoted } from "../diagnostics/wording.ts";
import type { Field } from "../schema/model.ts";
import { limitsOf } from "../schema/native-types.ts";
import { invalid, Objection, standard, type Value } from "./codec.ts";
import { codecFor } from "./codecs.ts";
import { firstInstantAt, wallClockAt } from "./time-zone.ts";

const start = /^(now|today)\b/i;
const whole = /^(?:now|today)(?: ?[+-] ?\d{1,9}(?:s|m|h|d|w|mo|y))*$/;
const offsets = /([+-]) ?(\d+)(s|mo|m|h|d|w|y)/g;

const day = 86_400_000;

/** Hours and less are spans of time. */
const spans: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000 };

/** Days and more move the calendar, and keep the time of day when the clocks change in between. */
const calendar: Record<string, (wall: number, count: number) => number> = {
  d: (wall, count) => wall + count * day,
  w: (wall, count) => wall + count * 7 * day,
  mo: addMonths,
  y: (wall, count) => addMonths(wall, count * 12),
};

/** Whether a DateTime cell means to be such a time, rightly spelled or not. */
export function asksClock(text: string): boolean {
  // A digit, as most dates start with, comes before the letters.
  return text.charCodeAt(0) > 57 && start.test(text);
}

/** The same for a value from code. */
export function isClockText(field: Field, value: unknown): value is string {
  return field.type === "DateTime" && !field.list && typeof value === "string" && asksClock(value);
}

/** What the field stores for the text at the moment `now`. */
export function byClock(text: string, field: Field, now: number, timeZone = "UTC"): Value | Objection {
  const spelled = text.replace(start, (word) => word.toLowerCase());
  if (!whole.test(spelled)) {
    const help = "write now or today, with any offsets such as +14d or -1mo; the units are s, m, h, d, w, mo and y";
    return invalid(`${quoted(text)} is no time that Seedbed can work out`, help);
  }
  const moveCalendar = (instant: number, move: (wall: number) => number) =>
    isNear(instant) ? instantOf(move(wallClockAt(instant, timeZone)), timeZone) : Number.NaN;
  let instant = spelled.startsWith("now") ? now : moveCalendar(now, (wall) => wall - (wall % day));
  for (const [, sign, digits, unit = ""] of spelled.matchAll(offsets)) {
    const count = Number(`${sign}${digits}`);
    const [span, move] = [spans[unit], calendar[unit]];
    if (span) instant += count * span;
    if (move) instant = moveCalendar(instant, (wall) => move(wall, count));
  }

  // A column that has only a date, or only a time, takes what the zone's calendar or clock shows.
  const shown = isNear(instant) && limitsOf(field).part ? wallClockAt(instant, timeZone) : instant;
  const result = isNear(shown) ? codecFor(field).parse(new Date(shown).toISOString(), standard) : undefined;
  const value = result instanceof Objection ? result.value : result;
  return value ?? invalid(`${quoted(text)} is outside what ${field.name} can store`, "use a smaller offset");
}

/** Within the years that Date and Intl can spell. */
function isNear(moment: number): boolean {
  return Math.abs(moment) < 1e15;
}

function instantOf(wall: number, timeZone: string): number {
  return isNear(wall) ? firstInstantAt(wall, timeZone) : Number.NaN;
}

/** A day that the month does not have becomes its last. */
function addMonths(wall: number, count: number): number {
  const date = new Date(wall);
  const dayOfMonth = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + count + 1, 0);
  return date.setUTCDate(Math.min(dayOfMonth, date.getUTCDate()));
}

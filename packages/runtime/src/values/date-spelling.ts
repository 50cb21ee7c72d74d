import { quoted } from "../diagnostics/wording.ts";
import { type Convention, invalid, type Objection, type Reading, Undecided } from "./codec.ts";
import { fromEpoch, likelyEpoch } from "./epoch.ts";
import { escapeRegExp } from "./pattern.ts";
import type { WrittenDate } from "./written-date.ts";

const months = "january february march april may june july august september october november december".split(" ");

const year = "(?<year>\\d{4})";
const month = "(?<month>\\d{1,2})";
const day = "(?<day>\\d{1,2})";
const monthName = "(?<name>[a-z]{3,9})\\.?";
const weekday = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
const zone = "(?<zone>z|utc|gmt|(?:utc|gmt)?[+-]\\d{1,2}(?::?\\d{2}(?::\\d{2})?)?)";
const seconds = "(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?";
const clock = `(?<hour>\\d{1,2}):(?<minute>\\d{2})${seconds}(?: ?(?<half>[ap])\\.?m\\.?)?`;
const time = `${clock}(?: ?${zone})?`;
const thenTime = `(?:(?:t|,? (?:at )?)${time})?`;

const whole = (pattern: string) => new RegExp(`^${pattern}$`, "i");

const yearFirst = [
  whole(`${year}(?<by>[-/.])${month}\\k<by>${day}${thenTime}`),
  whole(`${year}(?<month>\\d\\d)(?<day>\\d\\d)(?:t(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)?${zone}?)?`),
  whole(`${year}[年년] ?${month}[月월] ?${day}[日일]${thenTime}`),
  whole(time),
];

const others = [
  whole(`${day}\\. ?${month}\\. ?${year}${thenTime}`),
  whole(`${weekday}${day}(?:st|nd|rd|th|\\.)?[ -]${monthName},?[ -]${year}${thenTime}`),
  whole(`${weekday}${monthName} ${day}(?:st|nd|rd|th)?,? ${year}${thenTime}`),
  // As C's asctime, Java, Git and the date command print them.
  whole(`${weekday}${monthName} ${day} ${time} ${year}`),
  whole(`${weekday}${monthName} ${day} ${clock} ${year} ${zone}`),
  // HTTP's older form, whose century only the weekday tells.
  whole(`(?<weekday>[a-z]{3,6}day), ${day}-${monthName}-(?<shortYear>\\d{2}) ${time}`),
  whole(`(?<first>\\d{1,2})(?<by>[-/])(?<next>\\d{1,2})\\k<by>${year}${thenTime}`),
];

const tokens: Record<string, string> = {
  yyyy: year,
  yy: "(?<shortYear>\\d{2})",
  MMMM: monthName,
  MMM: monthName,
  MM: month,
  M: month,
  dd: day,
  d: day,
  HH: "(?<hour>\\d{1,2})",
  H: "(?<hour>\\d{1,2})",
  hh: "(?<hour>\\d{1,2})",
  h: "(?<hour>\\d{1,2})",
  mm: "(?<minute>\\d{2})",
  ss: "(?<second>\\d{2})",
  SSS: "(?<fraction>\\d{1,9})",
  a: "(?<half>[ap])m",
  X: zone,
  XXX: zone,
  Z: zone,
};

const formats = new Map<string, RegExp | undefined>();

/** The pattern for a `dateFormat` such as `dd/MM/yyyy`; nothing if that is not a valid format. */
export function patternFor(format: string): RegExp | undefined {
  if (!formats.has(format)) formats.set(format, compile(format));
  return formats.get(format);
}

function compile(format: string): RegExp | undefined {
  const pieces = format.match(/'[^']*'|([a-z])\1*|[^a-z]/gi) ?? [];
  const isToken = (piece?: string) => /^[a-z]/i.test(piece ?? "");
  const letters = pieces.filter(isToken).map((piece) => piece.charAt(0).replace("h", "H"));
  const known = pieces.filter(isToken).every((piece) => piece in tokens);
  const complete = [..."yMd"].every((letter) => letters.includes(letter));
  if (!known || !complete || new Set(letters).size < letters.length) return undefined;
  const parts = pieces.map((piece, i) => {
    const token = isToken(piece) ? tokens[piece] : undefined;
    if (token === undefined) return escapeRegExp(piece.replace(/^'|'$/g, ""));
    // With nothing between two numbers, only their width tells them apart.
    return isToken(pieces[i - 1]) || isToken(pieces[i + 1]) ? token.replace("{1,2}", "{2}") : token;
  });
  return whole(parts.join("") + (letters.some((letter) => !"yMd".includes(letter)) ? "" : thenTime));
}

export function readDate(cell: string, reading: Reading): WrittenDate | Objection {
  // JavaScript names the zone after its offset, which says all.
  const text =
    cell.length > 200
      ? ""
      : cell
          .trim()
          .replace(/\s+/g, " ")
          .replace(/(?<=[+-]\d{4}) \(.+\)$/, "");
  const { dateFormat } = reading;
  const counted = fromEpoch(text, dateFormat);
  if (counted) return counted;
  const declared = dateFormat === undefined ? undefined : patternFor(dateFormat);
  for (const pattern of declared ? [declared, ...yearFirst] : [...yearFirst, ...others]) {
    const groups = pattern.exec(text)?.groups;
    if (groups) return interpret(cell, groups, reading);
  }
  if (dateFormat !== undefined) {
    return invalid(`${quoted(cell)} is not a date of the form ${dateFormat}`, "correct it, or the dateFormat option");
  }
  return invalid(`${quoted(cell)} is not a date`, hintFor(text));
}

function hintFor(text: string): string {
  const epoch = likelyEpoch(text);
  if (epoch) return `if this is the time since 1970, set the csv option dateFormat to "${epoch}"`;
  if (/\d:\d\d(?: [ap]m)? (?!utc|gmt|[ap]m)[a-z]{3,5}\b/i.test(text))
    return "write the zone as its offset, such as +01:00";
  if (/^\d{5}([.,]\d+)?$/.test(text)) return "this may be a spreadsheet's day number; format the column as a date";
  if (/^\d{1,2}[.:h]\d\d?(?::\d\d?)?$|^\d{1,2} ?[ap]m$/i.test(text))
    return "write a time of day as 09:30:00, and a date as 2024-01-31";
  if (/^\d{1,2}[-/. ]\w+[-/. ]\d{2}\b/.test(text)) return "write the year in full, or set the csv option dateFormat";
  return "write 2024-01-31 or 2024-01-31T09:30:00Z, or set the csv option dateFormat";
}

function interpret(
  cell: string,
  groups: Record<string, string | undefined>,
  reading: Reading,
): WrittenDate | Objection {
  const { shortYear, name, first, next, half, zone, fraction = "" } = groups;
  const number = (group: string) => Number(groups[group] ?? 0);
  let [month, day] = [name ? monthNamed(name) : number("month"), number("day")];

  if (first !== undefined) {
    const [a, b] = [Number(first), Number(next)];
    const proof = orderProvedBy(a, b);
    const order = proof ?? reading.convention;
    if (a !== b && a <= 12 && b <= 12 && a * b > 0 && order !== "day-first" && order !== "month-first") {
      return new Undecided(
        `${quoted(cell)} may have the day or the month first, and no other value in the column tells which`,
        'set the csv option dateFormat, such as "dd/MM/yyyy" or "MM/dd/yyyy"'.replaceAll("/", groups.by ?? "/"),
      );
    }
    if (a <= 31 && b <= 31) reading.proof = proof;
    [day, month] = order === "day-first" ? [a, b] : [b, a];
  }

  const year = shortYear ? fullYear(Number(shortYear), month, day, groups.weekday) : number("year");
  if (year === undefined)
    return invalid(`${quoted(cell)} has a weekday that is not its date's`, "write the year in full");
  const clockHour = number("hour");
  if (half && clockHour > 12)
    return invalid(`${quoted(cell)} is not a time`, "leave out AM or PM after a 24-hour time");
  return {
    date: (groups.year ?? shortYear) ? { year, month, day } : undefined,
    hour: half ? (clockHour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : clockHour,
    minute: number("minute"),
    second: number("second"),
    fraction,
    offset: zone === undefined ? undefined : offsetOf(zone),
  };
}

function fullYear(short: number, month: number, day: number, weekday: string | undefined): number | undefined {
  if (weekday === undefined) return short + (short < 69 ? 2000 : 1900);
  const name = weekday.slice(0, 3).toLowerCase();
  const fits = (year: number) => new Date(Date.UTC(year, month - 1, day)).toUTCString().toLowerCase().startsWith(name);
  return [2000 + short, 1900 + short].find(fits);
}

function orderProvedBy(first: number, next: number): Convention | undefined {
  if (first > 12 === next > 12) return undefined;
  return first > 12 ? "day-first" : "month-first";
}

function monthNamed(name: string): number {
  return months.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+-])(\d\d??)(?::?(\d\d))?(?::(\d\d))?$/.exec(zone) ?? [];
  if (Number(hours) > 18 || Number(minutes) > 59) return Number.NaN;
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes) + Number(seconds) / 60);
}

import { quoted } from "../diagnostics/wording.ts";
import { invalid, type Objection } from "./codec.ts";
import type { WrittenDate } from "./written-date.ts";

/** For each `dateFormat` that counts from 1970, how many decimal places make nanoseconds of its unit. */
const digitsOf = new Map([
  ["epoch-s", 9],
  ["epoch-ms", 6],
]);

export const epochFormats = [...digitsOf.keys()];

const second = 10n ** 9n;

/** The start of the year 10000, in seconds. */
const farthest = 253_402_300_800n;

/** The moment that a number stands for; nothing if the text is no number, or the format no count. */
export function fromEpoch(text: string, format = ""): WrittenDate | Objection | undefined {
  const digits = digitsOf.get(format);
  const [, sign, whole, fraction = ""] = (digits && /^(-?)(\d+)(?:[.,](\d+))?$/.exec(text)) || [];
  if (digits === undefined || whole === undefined) return undefined;
  const nanoseconds = BigInt(`${sign}${whole}${fraction.padEnd(digits, "0").slice(0, digits)}`);
  const rest = ((nanoseconds % second) + second) % second;
  const seconds = (nanoseconds - rest) / second;
  if (seconds >= farthest || seconds <= -farthest) {
    const help = likelyEpoch(text) ? 'set the csv option dateFormat to "epoch-ms"' : "write seconds or milliseconds";
    return invalid(`${quoted(text)} is too large for a date in ${format}`, help);
  }
  const at = new Date(Number(seconds) * 1000);
  return {
    date: { year: at.getUTCFullYear(), month: at.getUTCMonth() + 1, day: at.getUTCDate() },
    hour: at.getUTCHours(),
    minute: at.getUTCMinutes(),
    second: at.getUTCSeconds(),
    fraction: String(rest).padStart(9, "0").replace(/0+$/, ""),
    offset: 0,
  };
}

/** The format in which a number would be a date of our own times. */
export function likelyEpoch(text: string): string | undefined {
  if (/^-?\d{9,10}(?:[.,]\d+)?$/.test(text)) return "epoch-s";
  return /^-?\d{11,13}(?:[.,]\d+)?$/.test(text) ? "epoch-ms" : undefined;
}

import { quoted } from "../diagnostics/wording.ts";
import { type Convention, invalid, type Objection, type Reading, Undecided, type Value } from "./codec.ts";
import { plainDigits } from "./digits.ts";

const spacers = " \u00a0\u2009\u202f'\u2019";

/** Digits in groups of three, or of two and then three as in India, or in none. */
function spelling(mark: string, grouper: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<by>[${grouper}${spacers}])(?:\\d{2,3}\\k<by>)*\\d{3}`;
  return new RegExp(`^(?<sign>[+-]?)(?<whole>${grouped}|\\d*)(?:[${mark}](?<fraction>\\d*))?(?<power>[eE][+-]?\\d+)?$`);
}

const spellings = { ".": spelling(".", ","), ",": spelling(",", ".") };

function readWith(mark: "." | ",", text: string): string | undefined {
  const { sign, whole = "", fraction = "", power = "" } = spellings[mark].exec(text)?.groups ?? {};
  if (!whole && !fraction) return undefined;
  return plainDigits(`${sign}${whole.replace(/\D/g, "")}.${fraction}${power}`);
}

const markNames = { ".": "point", ",": "comma" };

/** Reads a number as people write it, and gives its plain digits. `kind` is for messages: "a whole number". */
export function readNumber(cell: string, reading: Reading, kind: string, whole = false): string | Objection {
  const text = cell.trim().replace("\u2212", "-");
  const [point, comma] = text.length > 40_000 ? [] : [readWith(".", text), readWith(",", text)];
  const digits = point ?? comma;
  if (digits === undefined) return invalid(`${quoted(cell)} is not ${kind}`, hintFor(text, whole));
  if (point === comma) return digits;

  const knownMark = reading.convention === "." || reading.convention === "," ? reading.convention : undefined;
  if (point !== undefined && comma !== undefined) {
    if (knownMark) return knownMark === "." ? point : comma;
    return new Undecided(
      `${quoted(cell)} may mean ${point} or ${comma}, and no other value in the column tells which`,
      'set the csv option decimal to "." or ",", whichever is the decimal mark',
      presume(text, whole, reading.semicolons === true),
    );
  }
  const mark = point === undefined ? "," : ".";
  if (reading.declared && knownMark && knownMark !== mark) {
    const message = `${quoted(cell)} is not ${kind} with a decimal ${markNames[knownMark]}`;
    return invalid(
      message,
      `write it with a decimal ${markNames[knownMark]}, or change the csv option decimal if that is set`,
    );
  }
  if (!whole || !digits.includes(".")) reading.proof = mark;
  return digits;
}

/** The decimal mark of a lone `1.234` or `1,234`, where only one reading is at all likely. */
function presume(text: string, whole: boolean, semicolons: boolean): Convention | undefined {
  const hasPoint = text.includes(".");
  if (!whole) return hasPoint && !semicolons ? "." : undefined;
  if (!semicolons) return hasPoint ? undefined : ".";
  if (text.endsWith("000")) return undefined;
  return hasPoint ? "," : ".";
}

function hintFor(text: string, whole: boolean): string {
  if (text.startsWith("#")) return "this is a spreadsheet's error value; mend the formula, and save the file again";
  if (/[\p{Sc}%]/u.test(text)) return "write the number alone, without a currency or percent sign";
  return `write digits, such as 1234 or ${whole ? "-12" : "-12.5"}`;
}

/** Makes a number safe from being read as grouped thousands: `1.234` becomes `1.2340`. */
export function formatNumber(value: Value, reading?: Reading): string {
  // A preset fixes the decimal mark.
  const text = reading?.preset ? String(value) : String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}(?=e|$)/, "$&0");
  return reading?.convention === "," ? text.replace(".", ",") : text;
}

const plain = /^(?:0|-?[1-9]\d{0,30})$|^-?(?:0|[1-9]\d{0,30})\.\d{0,30}[1-9]$/;

/** The quick way for most cells: the text is plain digits already, in a column that has a decimal point. */
export function isPlain(text: string, reading: Reading): boolean {
  return (reading.convention === "." || !text.includes(".")) && plain.test(text);
}

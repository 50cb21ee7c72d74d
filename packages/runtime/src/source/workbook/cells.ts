// The one place where a cell of a workbook becomes a cell of a row.
import { types } from "node:util";
import type { Cell, CellValue } from "hucre/xlsx";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { quoted } from "../../diagnostics/wording.ts";
import type { Field } from "../../schema/model.ts";
import { trimPadding } from "../csv/cells.ts";
import { suspicious, useEnv, variable, variableDoubt } from "../csv/doubts.ts";
import type { RawCell } from "../sheet.ts";
import { numeric } from "../tree/cells.ts";
import { codesOf, withZeros } from "./number-format.ts";

/** A cell's value, with its formula and format if it has any. */
export interface WorkbookCell extends Partial<Pick<Cell, "type" | "formula" | "style">> {
  readonly value: CellValue;
}

const day = 86_400_000;

/** The day that a workbook counts from, in each date system. A time with no date lies on it. */
export const epochs = { 1900: Date.UTC(1899, 11, 31), 1904: Date.UTC(1904, 0, 1) };

/** Excel counts a 29 February 1900 and LibreOffice does not, so they disagree on every day before this one. */
const firstSureDay = Date.UTC(1900, 2, 1);

const keep = "give the field a transform that returns it";
const retype = "format the column as text, and enter the value again";

/** `field` is unknown for a column that only `map` makes sense of. */
export function rawCellOf(cell: WorkbookCell, field: Field | undefined, epoch: number): RawCell {
  const { value, type, formula, style } = cell;
  if (type === "error") {
    return refused(`this cell shows the error ${quoted(String(value))}`, "mend its formula, or type the value");
  }
  if (value === null && formula !== undefined) {
    const help = "open the workbook in a spreadsheet program, recalculate it and save it, which stores the results";
    return refused("this cell has a formula, but no result is stored for it", help);
  }
  if (types.isDate(value)) return dateCell(value, style?.numFmt ?? "", epoch);
  if (typeof value === "string") return textCell(value);
  if (typeof value !== "number") return value === null ? null : String(value);
  // Past 15 digits, a formula's result has only the noise of binary arithmetic, which no spreadsheet shows.
  const isComputed = formula !== undefined && !Number.isInteger(value);
  return numberCell(isComputed ? Number(value.toPrecision(15)) : value, style?.numFmt ?? "", field);
}

function textCell(text: string): RawCell {
  if (variable.test(text)) return doubtful(text, variableDoubt, `${useEnv}; if it is text, ${keep}`);
  if (text === trimPadding(text)) return text || null;
  return doubtful(text, "this text starts or ends with a space, which is stored", `remove it; if it is meant, ${keep}`);
}

function numberCell(value: number, format: string, field: Field | undefined): RawCell {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    const help = "format the column as text, and enter the digits again";
    return refused("this number is too large for a workbook to keep all its digits", help);
  }
  const text = (!field || field.type === "String" ? withZeros(value, format) : undefined) ?? String(value);
  if (field?.type === "DateTime") {
    const remedy = "format the cell as a date";
    return { is: "doubtful", text, remedy, doubt: suspicious("this cell is a number, and no date", remedy) };
  }
  const doubt = field?.type === "String" ? doubtAbout(value, format) : undefined;
  if (doubt) return doubtful(text, doubt, retype);
  // A number's point is a decimal point, whatever the csv options or the column's other values say.
  const isNumber = !field || (numeric.has(field.type) && !field.list);
  return isNumber && text.includes(".") ? { is: "typed", value: text } : text;
}

/** Why a number may not be the text that someone typed. */
function doubtAbout(value: number, format: string): string | undefined {
  if (codesOf(format).includes("%")) return "this cell shows a percentage, but its text is the fraction";
  const mayBeCut = Math.abs(value) >= 1e15 && value % 10 === 0;
  return mayBeCut ? "a spreadsheet keeps 15 digits of a number, so the last of these 16 may be lost" : undefined;
}

/** A workbook's dates have no zone, so they become text without one, which the config's `timeZone` then places. */
function dateCell(date: Date, format: string, epoch: number): RawCell {
  const since = date.getTime() - epoch;
  const isDuration = /\[(?:h+|m+|s+)\]/i.test(format);
  const isTime = since >= 0 && (isDuration || (since < day && !/[yd]/i.test(codesOf(format))));
  if (!isTime && !(date.getTime() >= firstSureDay && date.getUTCFullYear() <= 9999)) {
    const help = "format the cell as text, and write the date as 1899-12-31";
    return refused("spreadsheet programs agree only on dates from March 1900 to the year 9999", help);
  }
  const [calendarDay, time = ""] = date
    .toISOString()
    .replace(/(?:\.000)?Z$/, "")
    .split("T");
  if (!isTime) {
    const text = time === "00:00:00" ? `${calendarDay}` : `${calendarDay} ${time}`;
    // A spreadsheet makes a date of 3-4 or SEP2, and then shows it without its year or its day.
    const isPartial = /d/i.test(codesOf(format)) !== /y/i.test(codesOf(format));
    return isPartial ? doubtful(text, "this cell holds a whole date, though it shows only a part of it", retype) : text;
  }
  const leapDay = epoch < firstSureDay && date.getTime() >= firstSureDay ? day : 0;
  return String(Math.floor((since + leapDay) / 3_600_000)).padStart(2, "0") + time.slice(2);
}

function doubtful(text: string, message: string, help: string): RawCell {
  return { is: "doubtful", text, doubt: suspicious(message, help) };
}

export function refused(message: string, help: string, code: Problem["code"] = "invalid-value"): RawCell {
  return { is: "problem", problem: { code, message, help } };
}

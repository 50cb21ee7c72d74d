import { Failure, type Origin, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { counted, quoted } from "../../diagnostics/wording.ts";
import { tooManyColumns, trimPadding } from "../../source/csv/cells.ts";
import { bodyOf, type CsvFile, originOf } from "../../source/csv/file.ts";
import { mostColumns } from "../../source/csv/layout.ts";
import { noteDamaged } from "../../source/damaged.ts";
import type { Input } from "../../source/input.ts";
import { locationIn } from "../../source/locate.ts";
import { BlockBuilder, type Body } from "../../source/sheet.ts";
import type { Head } from "../../source/text.ts";
import { columnNamed, type DbSeederFile, type Stated, type StatedReference, unknownName } from "./file.ts";
import { type SettingName, settingNames } from "./settings.ts";

const syntax = { delimiter: ";", quote: "", escape: "" };
const settingsLine = 2;

/** A stretch of the settings line. */
interface Piece extends Stated {
  readonly start: number;
}

/** Reads a file whose first two lines are `header` and `settings`, and which starts with `head`. */
export function readCsvForm(
  input: Input,
  header: string,
  settings: string,
  head: Head,
  findings: Findings,
): DbSeederFile {
  const columns = header.split(";").map(trimPadding).filter(Boolean).map(columnNamed);
  const file: CsvFile = { input, encoding: undefined, syntax, skipLines: 0, discretion: undefined };
  const origin = originOf(file);
  if (columns.length > mostColumns) throw new Failure(tooManyColumns, { origin, address: 1 });

  function piece(raw: string, offset: number): Piece {
    const [text, start] = [raw.trim(), offset + raw.length - raw.trimStart().length];
    const location = locationIn(settings, settingsLine, start, start + text.length);
    return { text, start, place: { origin, address: settingsLine, location } };
  }
  const split = (whole: Piece, pattern: RegExp) =>
    [...whole.text.matchAll(pattern)]
      .map((match) => piece(match[0], whole.start + match.index))
      .filter(({ text }) => text !== "");

  function referenceIn({ text, start, place }: Piece): StatedReference | [] {
    const parts = /^([^=]+)=([^(]+)\((.+)\)$/d.exec(text)?.indices?.slice(1);
    const [column, table, by] = parts?.map((span) => span && piece(text.slice(...span), start + span[0])) ?? [];
    if (column && table && by) return { column, table, by };
    const help = "write column = table(column), with ## between several columns of the table";
    findings.add({ code: "invalid-config", message: `${quoted(text)} is no reference`, help }, place);
    return [];
  }

  const line = piece(settings, 0);
  const given: [SettingName, Piece][] = [];
  for (const { text, start, place } of split(line, /[^;]+/g)) {
    const colon = text.indexOf(":");
    const name = settingNames.find((each) => each === text.slice(0, colon).trim());
    if (colon < 0) {
      const help = "write name: value, with ; between settings";
      findings.add({ code: "invalid-config", message: `${quoted(text)} is no setting`, help }, place);
    } else if (name) given.push([name, piece(text.slice(colon + 1), start + colon + 1)]);
    // DBSeeder passes over a setting that it does not know.
    else findings.add({ ...unknownName("setting", text.slice(0, colon), settingNames), severity: "warning" }, place);
  }
  const last = (name: SettingName) => given.findLast(([each]) => each === name)?.[1];
  const items = (name: SettingName) => given.flatMap(([each, value]) => (each === name ? split(value, /[^,]+/g) : []));
  const ignoreOmits = last("ignoreOmits")?.text.toLowerCase() === "true";

  return {
    headerAddress: 1,
    settingsPlace: line.place,
    columns,
    table: last("table"),
    action: last("action"),
    condition: last("condition"),
    keys: items("keys"),
    references: items("references").flatMap(referenceIn),
    hasRows:
      !head.whole ||
      head.text
        .split(/\r\n?|\n/)
        .slice(settingsLine)
        .some(isRow),
    body({ shown }, own) {
      const width = columns.length;
      const discretion = shown && { shown, least: ignoreOmits ? 0 : width, most: width, headerLine: 1 };
      return rowsBelow({ ...file, discretion }, { width, ignoreOmits }, own);
    },
  };
}

/** Neither a comment nor blank. */
function isRow(text: string): boolean {
  return !/^[ \t]*#|^[ \t;]*$/.test(text);
}

interface RowShape {
  readonly width: number;
  readonly ignoreOmits: boolean;
}

function rowsBelow(file: CsvFile, shape: RowShape, findings: Findings): Body & { origin: Origin } {
  const origin = originOf(file);
  const body = bodyOf({ ...file, skipLines: settingsLine }, findings, async function* (chunks, damaged) {
    const output = new BlockBuilder();
    for await (const { sound } of chunks) {
      for (const { text, line } of sound) {
        if (!isRow(text)) continue;
        const cells = text.split(syntax.delimiter, mostColumns + 1).map(trimPadding);
        const problem = widthProblem(cells, shape);
        const cell = cells.length > shape.width ? shape.width : undefined;
        if (problem) findings.add(problem, { origin, address: line, cell });
        if (problem?.code === "malformed-csv") noteDamaged(damaged, text);
        else output.add(cells.slice(0, shape.width), line);
        if (output.isFull) yield output.take();
      }
      yield output.take();
    }
  });
  return { ...body, origin };
}

function widthProblem(cells: readonly string[], { width, ignoreOmits }: RowShape): Problem | undefined {
  if (ignoreOmits ? !cells.slice(width).some(Boolean) : cells.length === width) return undefined;
  const message = `this row has ${counted(cells.length, "cell")}, but the header has ${width}`;
  const help =
    cells.length > width
      ? 'nothing is quoted in a DBSeeder file: move text that contains ";" to a file, and write @@path'
      : 'write ";" for each empty cell, or add the setting ignoreOmits: true';
  return ignoreOmits
    ? { code: "suspicious-value", message: `${message}, so the rest are left out`, help }
    : { code: "malformed-csv", message, help };
}

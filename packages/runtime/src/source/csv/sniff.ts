import type { CsvOptions } from "../../config/options.ts";
import { filled, headerIndex, knownIn, type Recognise } from "../header-row.ts";
import type { Head } from "../text.ts";
import { parseRows, trimPadding } from "./cells.ts";
import { isClientLine } from "./client-lines.ts";
import { mostColumns } from "./layout.ts";
import { syntaxOf } from "./quoting.ts";
import { scannerFor } from "./rows.ts";
import { spansOf } from "./spans.ts";
import type { Syntax } from "./syntax.ts";

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
  readonly allQuoted: boolean;
}

export interface Sniffed {
  readonly syntax: Syntax;
  /** Lines that are not read at all: `skipLines`, and Excel's `sep=` line. */
  readonly skipLines: number;
  /** Rows above the header. */
  readonly titles: readonly SampleRow[];
  /** Absent if the options give the names, or if the file has no row. */
  readonly header: SampleRow | undefined;
  /** The first rows below the header. */
  readonly sample: readonly SampleRow[];
}

const delimiters = [",", ";", "\t", "|"];
const sampleRows = 30;

/** Works out the separator, and which row is the header, from the start of a file. */
export function sniff(head: Head, file: string, csv: CsvOptions, recognise: Recognise): Sniffed {
  const declared = csv.preset ? undefined : /^"?sep=(.)"?[,;\t| ]*(?:[\r\n]|$)/i.exec(head.text)?.[1];
  const skipLines = Math.max(csv.skipLines ?? 0, declared === undefined ? 0 : 1);
  const stated = syntaxOf(csv);
  const { quote } = stated;
  const usual = new Set([/\.tsv(\.gz)?$/i.test(file) ? "\t" : stated.delimiter, ...delimiters]);
  // MySQL's rows end in one way only, which a header shows.
  const isCrlf = csv.preset === "mysql" && !csv.header && /^[^\n]*\r\n/.test(head.text);
  const lineSeparator = csv.lineSeparator ?? (isCrlf ? "\r\n" : undefined);
  const given = declared ?? csv.delimiter;

  const readings = (given === undefined ? [...usual].filter((each) => each !== quote) : [given]).map((delimiter) => {
    const syntax = { ...stated, delimiter, lineSeparator };
    const { rows, brokenLines } = sampleOf(head, syntax, skipLines);
    if (csv.header) {
      const fitting = rows.filter(({ cells }) => cells.length === csv.header?.length).length;
      return { syntax, skipLines, titles: [], header: undefined, sample: rows, score: fitting };
    }
    const at = csv.preset ? 0 : headerIndex(rows, recognise);
    const header = rows[at];
    const known = header ? knownIn(header, recognise) : 0;
    // A header that is no CSV leaves a row of data in its place, which must not pass for one.
    const usable = header && (known > 0 || !brokenLines.some((line) => line < header.line));
    const brokenTitles = brokenLines.filter((line) => usable && line < header.line);
    // A separator that finds a broken quote explains more than one that takes the whole line for one unknown name.
    const unusable = brokenLines.length > 0 ? 1.5 : 0;
    return {
      syntax,
      skipLines,
      titles: [...rows.slice(0, at), ...brokenTitles.map((line) => ({ line, cells: [], allQuoted: false }))],
      header: usable ? header : undefined,
      sample: rows.slice(at + 1).filter(({ cells: [only = "", other] }) => other !== undefined || !isClientLine(only)),
      score: usable ? known * (mostColumns + 2) + header.cells.length - at / sampleRows : unusable,
    };
  });
  return readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
}

function sampleOf(head: Head, syntax: Syntax, skipLines: number) {
  const scan = (text: string, last: boolean) => scannerFor(syntax, skipLines).take(text, last);
  const early = scan(head.text.slice(0, 16_384), false);
  const { sound, broken } = early.sound.length >= sampleRows ? early : scan(head.text, head.whole);
  const texts = sound.slice(0, sampleRows).map(({ text }) => text);
  const rows = parseRows(texts, syntax).map((cells, i) => {
    const { text, line } = sound[i]!;
    const allQuoted = spansOf(text, syntax, cells.length).every(({ quoted }) => quoted);
    return { line, cells: cells.map(trimPadding), allQuoted };
  });
  return { rows: rows.filter((row) => filled(row).length > 0), brokenLines: broken.map(({ line }) => line) };
}

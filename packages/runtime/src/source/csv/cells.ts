import { parse } from "csv-parse/sync";
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { counted, quoted } from "../../diagnostics/wording.ts";
import { escapeRegExp } from "../../values/pattern.ts";
import { type OnMalformed, type RawCell, type SheetRow, type TextBlock, textOf } from "../sheet.ts";
import { doubted, doubtedEmpty, mayBeDoubtful } from "./doubts.ts";
import { type CsvLayout, mostColumns } from "./layout.ts";
import { splitPlainRow } from "./plain-row.ts";
import { hasPreset, tokensOf } from "./presets/registry.ts";
import { conflictMarker, guardedFormula, inQuotes } from "./quoting.ts";
import { spansOf } from "./spans.ts";
import type { Span, Syntax } from "./syntax.ts";

/** Each row's cells, unquoted but not trimmed. The rows are sound, as `RowScanner` gives them. */
export function parseRows(texts: readonly string[], syntax: Syntax): string[][] {
  if (hasPreset(syntax)) return texts.map((row) => tokensOf(row, syntax, mostColumns + 1).map(({ text }) => text));
  const { delimiter, quote, escape: escaper } = syntax;
  if (delimiter.length !== 1 || quote.length > 1) return parseByLibrary(texts, syntax);
  const ownEscape = escaper !== quote && escaper !== "";
  const isShort = (text: string) => text.length <= 65_536 && !(ownEscape && text.includes(escaper));
  const plain = texts.map((text) => (isShort(text) ? splitPlainRow(text, syntax) : undefined));
  if (plain.every((cells) => cells !== undefined)) return plain;
  const rest = texts.filter((_, i) => !plain[i]);
  const parsed = parseByLibrary(rest, syntax).reverse();
  return plain.map((cells) => cells ?? parsed.pop() ?? []);
}

export function parseByLibrary(texts: readonly string[], syntax: Syntax): string[][] {
  const { delimiter, quote } = syntax;
  const mark = escapeRegExp(quote);
  const padded = new RegExp(`[ \\t]${mark}|${mark}[ \\t]`);
  const ownEscape = syntax.escape !== quote && syntax.escape !== "";
  const tidy = texts.map((text) => {
    const unusual =
      text.length > 65_536 || (quote && ((ownEscape && text.includes(syntax.escape)) || padded.test(text)));
    return unusual ? standardRow(text, syntax) : text;
  });
  // csv-parse makes an Error for each row of another length, even when told to allow it. Stack traces are the cost.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const options = { delimiter, quote: quote || null, escape: quote || null, record_delimiter: "\n" };
    return parse(`${tidy.join("\n")}\n`, { ...options, relax_quotes: true, relax_column_count: true }).slice(
      0,
      tidy.length,
    );
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/**
 * The row with no padding around its quotes, doubled quotes for escapes, and a bounded number of cells. An escape
 * before any other character is text, as in `C:\new`, where csv-parse would drop it.
 */
function standardRow(text: string, syntax: Syntax): string {
  const { quote, escape: escaper } = syntax;
  const [sign, mark] = [escapeRegExp(escaper), escapeRegExp(quote)];
  const escaped = new RegExp(`${sign}(?:${sign}|${mark})|${mark}${mark}`, "g");
  return spansOf(text, syntax, mostColumns + 1)
    .map(({ start, end, quoted }) => {
      if (!quoted || escaper === quote || escaper === "") return text.slice(start, end);
      const inner = text.slice(start + 1, end - 1).replace(escaped, (pair) => pair.slice(1));
      return inQuotes(inner, quote);
    })
    .join(syntax.delimiter);
}

export const unmerged: Problem = {
  code: "malformed-csv",
  message: "this file has a merge conflict that is not resolved",
  help: "resolve it; if this is text, put it in quotes",
};

/** Splits rows into cells. Rows with only blanks are left out, and so are those given to `onMalformed`. */
export function splitCsv({ layout, texts, addresses }: TextBlock, onMalformed: OnMalformed): SheetRow[] {
  const { syntax, nullStrings, escapeFormulas } = layout;
  const rows: SheetRow[] = [];
  const longestNull = Math.max(0, ...nullStrings.map(({ length }) => length));

  const records = parseRows(texts, syntax);
  for (let index = 0; index < records.length; index++) {
    const record = records[index]!;
    const text = texts[index]!;
    const address = addresses[index]!;
    const cells: RawCell[] = record;
    let spans: Span[] | undefined;
    let blanks = 0;
    const hasVariable = text.includes("${");
    for (let i = 0; i < record.length; i++) {
      const cell = record[i]!;
      const first = cell.charCodeAt(0);
      const ordinary = first > 32 && first !== 39 && cell.charCodeAt(cell.length - 1) > 32;
      const isPlain = ordinary && !hasVariable && !mayBeDoubtful(first, cell.length);
      if (isPlain && (cell.length > longestNull || !nullStrings.includes(cell))) continue;

      spans ??= syntax.quote && text.includes(syntax.quote) ? spansOf(text, syntax, record.length) : [];
      const isQuoted = spans[i]?.quoted === true;
      const value = isQuoted || syntax.preserveWhitespace ? cell : trimPadding(cell);
      const isNull = nullStrings.includes(value) && (!isQuoted || layout.quotedNulls);
      const onlyBlank = value === "" && (!isQuoted || (layout.headerQuoted && spans.every((span) => span.quoted)));
      if (onlyBlank) blanks++;
      if (value === "" && !isQuoted) cells[i] = layout.emptyIsText ? "" : null;
      else if (isNull) cells[i] = { is: "null", text: value };
      else if (onlyBlank) cells[i] = quotedBlank(i, layout);
      else cells[i] = escapeFormulas && guardedFormula.test(value) ? value.slice(1) : doubted(value, isQuoted, layout);
    }
    if (blanks === record.length && record.length <= mostColumns) continue;

    const fault = text.startsWith(conflictMarker) ? { problem: unmerged } : faultOf(cells, layout, text);
    if (fault) onMalformed(fault.problem, { address, cell: fault.cell }, text);
    else rows.push({ address, cells });
  }
  return rows;
}

/** What `""` is in a row that quotes every cell. */
function quotedBlank(cell: number, { bareNulls }: CsvLayout): RawCell {
  if (!bareNulls) return { is: "null", text: "" };
  return bareNulls.includes(cell) ? "" : { is: "null", text: "", doubt: doubtedEmpty };
}

/** Drops spaces and tabs. A no-break space stays, because it may be what the user means. */
export function trimPadding(text: string): string {
  let [start, end] = [0, text.length];
  while (text[start] === " " || text[start] === "\t") start++;
  while (end > start && (text[end - 1] === " " || text[end - 1] === "\t")) end--;
  return text.slice(start, end);
}

export const tooManyColumns: Problem = {
  code: "limit-exceeded",
  message: `this row has more than ${counted(mostColumns, "cell")}`,
  help: "check the file's separator and line ends",
};

export function faultOf(
  cells: readonly RawCell[],
  layout: CsvLayout,
  row: string,
): { problem: Problem; cell?: number } | undefined {
  const { least, most, syntax } = layout;
  if (cells.length > mostColumns) return { problem: tooManyColumns };
  if (cells.length < least || cells.length > most) {
    const long = cells.length > most;
    const message = `this row has ${counted(cells.length, "cell")}, but the header has ${long ? most : least}`;
    const help = long
      ? protect(quoted(syntax.delimiter), syntax, row)
      : `write ${quoted(syntax.delimiter)} for each blank cell, and ${protect("a line break", syntax, row)}`;
    return { problem: { code: "malformed-csv", message, help }, cell: long ? most : undefined };
  }
  for (const cell of layout.unnamed) {
    const value = textOf(cells[cell]);
    if (value === "") continue;
    const help = `name the column, or ${protect(quoted(syntax.delimiter), syntax, row)}`;
    const message = `${layout.hasSecrets ? "this cell" : quoted(value)} is under no header`;
    return { problem: { code: "malformed-csv", message, help }, cell };
  }
  return undefined;
}

/** How to have a separator or a line break in a cell of this file. */
function protect(what: string, { preset, quote, escape: escaper, delimiter }: Syntax, row: string): string {
  if (preset && !quote && escaper) return `put ${escaper} before ${what} that is part of a cell`;
  const quotes = `put quotes around a cell that contains ${what}`;
  if (!quote) return `keep ${what} out of the cells, since this file has no quotes`;
  const isEscaped = !preset && (row.endsWith("\\") || row.includes(`\\${delimiter}`));
  return isEscaped
    ? `${quotes}; or, if a backslash protects it, set the csv option preset to "mysql" or "copy"`
    : quotes;
}

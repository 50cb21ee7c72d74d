import type { CsvOptions } from "../../config/options.ts";
import { withPreset } from "../../config/presets.ts";
import { escapeRegExp } from "../../values/pattern.ts";
import type { Syntax } from "./syntax.ts";

/** In a file of one column, Git's markers would pass for rows. */
export const conflictMarker = "<<<<<<< ";

/** A formula behind the apostrophe that keeps a spreadsheet from running it. Reading takes one apostrophe off. */
export const guardedFormula = /^'+[=+\-@\t\r]/;

/** The punctuation that these options give, under their preset. */
export function syntaxOf(csv: CsvOptions): Syntax {
  const { preset, delimiter = ",", quote = '"', escape: escaper = quote, ...rest } = withPreset(csv);
  const { comment, preserveWhitespace, lineSeparator } = rest;
  return { preset, delimiter, quote, escape: escaper, comment, preserveWhitespace, lineSeparator };
}

/** The texts that mean NULL. The first is the one to write. */
export function nullStringsOf(csv: CsvOptions): [string, ...string[]] {
  const { preset, nullString, escape: escaper } = withPreset(csv);
  if (preset === "h2") return [nullString ?? "", ""];
  if (preset === "mysql") return [nullString ?? (escaper ? `${escaper}N` : "NULL")];
  return nullString === undefined ? ["NULL", "\\N"] : [nullString];
}

/** The one place where a cell gets its quotes. Without an `escaper`, a quote in the text is doubled. */
export function inQuotes(text: string, quote: string, escaper = quote): string {
  const mark = escaper || quote;
  const escaped = mark === quote ? text : text.split(mark).join(mark + mark);
  return quote + escaped.split(quote).join(mark + quote) + quote;
}

/** Gives the test for a text that, without quotes, would be read as something else. */
export function quotesNeeded(syntax: Syntax, nullStrings: readonly string[]): (text: string) => boolean {
  const { preset, delimiter, quote, comment, preserveWhitespace, lineSeparator = "\n" } = syntax;
  const unsafe = new RegExp(
    [
      "^[\\ufeff\\x1a]|[\\r\\n]",
      `^${conflictMarker}`,
      // Below the header, this would pass for the settings line of a DBSeeder file.
      "(?:^|;)\\s*table\\s*:",
      ...(preserveWhitespace && (preset || !quote) ? [] : ["^[ \\t]|[ \\t]$"]),
      ...(comment === undefined ? [] : [`^${escapeRegExp(comment)}`]),
      ...(quote ? [escapeRegExp(quote)] : []),
      `^(?:${[...(preset ? [] : [""]), ...nullStrings].map(escapeRegExp).join("|")})$`,
    ].join("|"),
  );
  // A separator of several characters may also be found across the text's end.
  const separates = (text: string, mark: string) =>
    mark.length === 1 ? text.includes(mark) : (text + mark).indexOf(mark) < text.length;
  return (text) => unsafe.test(text) || separates(text, delimiter) || separates(text, lineSeparator);
}

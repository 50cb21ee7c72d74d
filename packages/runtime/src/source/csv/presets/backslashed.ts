import { isUtf8 } from "node:buffer";
import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { escapeRegExp } from "../../../values/pattern.ts";
import { quotesNeeded } from "../quoting.ts";
import type { Syntax } from "../syntax.ts";
import { anyLineEnd, type CellReader, type CellSpeller, finder, type Grammar, neverClosed } from "./grammar.ts";

/** How a format without quotes keeps its separators apart from its text. */
interface Escapes {
  /** What a letter stands for after the escape character. Any other character stands for itself. */
  readonly letters: Readonly<Record<string, string>>;
  /** Whether `\303` and `\xc3` are bytes. */
  readonly numbers: boolean;
  lineEnd(syntax: Syntax): string;
}

const notUtf8: Problem = {
  code: "invalid-encoding",
  message: "the bytes that this cell spells with escapes are not UTF-8",
  help: "write the characters themselves, or two backslashes for one that is text",
};

function reader(syntax: Syntax, { letters, numbers, lineEnd }: Escapes): CellReader {
  const { delimiter, quote, escape: escaper } = syntax;
  const sign = escapeRegExp(escaper);
  const outside = finder([escaper, delimiter], lineEnd(syntax));
  const inside = finder([escaper, quote]);
  const cellEnd = new RegExp(`${escapeRegExp(delimiter)}|${lineEnd(syntax)}|$`, "y");
  const byteRun = new RegExp(`(?:${sign}(?:[0-7]{1,3}|x[\\da-fA-F]{1,2})){1,4096}`, "y");
  const matchAt = (pattern: RegExp, row: string, at: number) => {
    pattern.lastIndex = at;
    return pattern.exec(row)?.[0];
  };

  return (row, start) => {
    const quoted = row[start] === quote;
    let [text, at] = ["", quoted ? start + 1 : start];
    let fault: Problem | undefined;
    for (;;) {
      const next = (quoted ? inside : outside)(row, at);
      const [mark, after] = [row[next], row.charAt(next + 1)];
      text += row.slice(at, next);
      if (mark === undefined || (!quoted && mark !== escaper)) {
        return { start, end: next, stop: next, quoted, text, fault: quoted ? neverClosed : fault };
      }
      if (quoted && mark === quote) {
        const end = next + 1;
        if (matchAt(cellEnd, row, end) !== undefined) return { start, end, stop: end, quoted, text, fault };
        text += quote;
        at = after === quote ? end + 1 : end;
        continue;
      }
      const run = numbers ? matchAt(byteRun, row, next) : undefined;
      const bytes = run === undefined ? undefined : Buffer.from(run.split(escaper).slice(1).map(byteOf));
      if (bytes && !isUtf8(bytes)) fault = notUtf8;
      text += bytes?.toString() ?? letters[after] ?? (after || mark);
      at = next + (run?.length ?? 2);
    }
  };
}

function byteOf(digits: string): number {
  return digits.startsWith("x") ? Number.parseInt(digits.slice(1), 16) : Number.parseInt(digits, 8);
}

function speller(syntax: Syntax, nullStrings: readonly string[], { letters, numbers }: Escapes): CellSpeller {
  const { delimiter, quote, escape: escaper, lineSeparator = "\n" } = syntax;
  const unsafe = quotesNeeded({ ...syntax, preserveWhitespace: !quote && syntax.preserveWhitespace }, nullStrings);
  if (!escaper) {
    const enclosed = (text: string) => quote + text.replaceAll(quote, quote + quote) + quote;
    return quote ? enclosed : (text) => (unsafe(text) ? undefined : text);
  }
  const letterFor = new Map(Object.entries(letters).map(([letter, character]) => [character, letter]));
  const escaped = (character: string) => escaper + (letterFor.get(character) ?? character);
  const marks = [escaper, quote, delimiter.charAt(0), lineSeparator.charAt(0), ...letterFor.keys()].filter(Boolean);
  const special = new RegExp(marks.map(escapeRegExp).join("|"), "g");
  const standsForItself = (character: string) =>
    !(character in letters || character === "N" || character === "." || (numbers && /[0-7x]/.test(character)));
  const isDisguised = quotesNeeded({ ...syntax, delimiter: "\n", lineSeparator: "\n" }, nullStrings);

  return (text) => {
    if (marks.some((mark) => !standsForItself(mark) && text.includes(mark))) return undefined;
    const spelled = text.replace(special, escaped);
    if (quote) return quote + spelled + quote;
    if (!isDisguised(spelled)) return spelled;
    // A needless escape keeps a text such as NULL from being taken for anything else.
    const at = /(?<=table\s*):/.exec(text)?.index ?? text.split("").findIndex(standsForItself);
    if (at < 0) return undefined;
    const other =
      text.slice(0, at).replace(special, escaped) +
      escaped(text.charAt(at)) +
      text.slice(at + 1).replace(special, escaped);
    return nullStrings.includes(other) ? undefined : other;
  };
}

function grammarOf(escapes: Escapes): Grammar {
  return {
    lineEnd: escapes.lineEnd,
    reader: (syntax) => reader(syntax, escapes),
    speller: (syntax, nullStrings) => speller(syntax, nullStrings, escapes),
  };
}

/** PostgreSQL's `COPY … (FORMAT text)`, which is also what pg_dump writes. */
export const copy: Grammar = {
  ...grammarOf({
    letters: { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" },
    numbers: true,
    lineEnd: anyLineEnd,
  }),
  endMark: "\\.",
};

/** `mysql --batch`, `SELECT … INTO OUTFILE` and `LOAD DATA`. They write a carriage return as it is, so it ends no row. */
export const mysql: Grammar = grammarOf({
  letters: { 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\x1a" },
  numbers: false,
  lineEnd: ({ lineSeparator = "\n" }) => escapeRegExp(lineSeparator),
});

import type { Problem } from "../../diagnostics/diagnostic.ts";
import { lineBreaks } from "../locate.ts";
import { longestRow } from "../sheet.ts";
import { anyLineEnd } from "./presets/grammar.ts";
import { hasPreset } from "./presets/registry.ts";
import { PresetScanner } from "./presets/rows.ts";
import type { Scanned, Scanner } from "./scanner.ts";
import { closingQuote, isPadding, skipPadding } from "./spans.ts";
import type { Syntax } from "./syntax.ts";

export function scannerFor(syntax: Syntax, skipLines: number): Scanner {
  return hasPreset(syntax) ? new PresetScanner(syntax, skipLines) : new RowScanner(syntax, skipLines);
}

/**
 * Finds where rows start and end, and on which physical line. csv-parse miscounts lines after a quoted CRLF,
 * reports an unclosed quote at the end of the file, and cannot go on after one; so it is given whole, sound rows.
 */
class RowScanner implements Scanner {
  readonly #syntax: Syntax;
  readonly #lineEnd: RegExp;
  readonly #skipLines: number;
  rest = "";
  line = 1;
  #retryAt = 0;
  /** No line of the text at hand ends otherwise than in LF, so no pattern is needed. */
  #isPlain = false;

  constructor(syntax: Syntax, skipLines = 0) {
    this.#syntax = syntax;
    this.#lineEnd = new RegExp(anyLineEnd(syntax), "g");
    this.#skipLines = skipLines;
  }

  /** Blank lines and comments are left out. */
  take(chunk: string, last: boolean): Scanned {
    const rows: Scanned = { sound: [], broken: [] };
    const text = this.rest + chunk;
    this.rest = text;
    // A row of many chunks is looked at again only when its text has doubled.
    if (!last && text.length < Math.min(this.#retryAt, longestRow)) return rows;

    const { quote, comment, lineSeparator } = this.#syntax;
    this.#isPlain = !lineSeparator && !text.includes("\r");
    let start = 0;
    let nextQuote = quote ? text.indexOf(quote) : -1;
    while (start < text.length) {
      if (text[start] === "\n" && !this.#syntax.lineSeparator) {
        start++;
        this.line++;
        continue;
      }
      let end = this.#endOfLine(text, start, last);
      if (end < 0) break;
      if (nextQuote >= 0 && nextQuote < start) nextQuote = text.indexOf(quote, start);
      const firstEnd = end;
      const passedOver = this.line <= this.#skipLines || (comment !== undefined && text.startsWith(comment, start));
      let fault: QuoteFault | undefined;
      if (!passedOver && nextQuote >= 0 && nextQuote < end) {
        const found = this.#followQuotes(text, start, nextQuote, end, last);
        if (found === undefined) break;
        if (typeof found === "number") end = found;
        else [end, fault] = [found.end, found];
      }
      const row = text.slice(start, end);
      if (fault) rows.broken.push({ problem: fault.problem, text: row, line: this.line, offset: fault.at - start });
      else if (!passedOver && !isBlank(row)) rows.sound.push({ text: row, line: this.line });
      this.line += 1 + (end === firstEnd ? 0 : lineBreaks(row));
      start = end === text.length ? end : this.#lineEnd.lastIndex;
    }
    this.rest = text.slice(start);
    this.#retryAt = this.rest.length * 2;
    return rows;
  }

  flush(): void {
    this.#retryAt = 0;
  }

  /** The index of the next line end, or -1 if more text is needed to tell. It leaves `lastIndex` after it. */
  #endOfLine(text: string, from: number, last: boolean): number {
    if (this.#isPlain) {
      const at = text.indexOf("\n", from);
      this.#lineEnd.lastIndex = at + 1;
      return at < 0 && last ? text.length : at;
    }
    this.#lineEnd.lastIndex = from;
    const match = this.#lineEnd.exec(text);
    if (!match) return last ? text.length : -1;
    return !last && match[0] === "\r" && match.index === text.length - 1 ? -1 : match.index;
  }

  /** The end of a row that has quotes, or what is wrong with it, or nothing if more text is needed. */
  #followQuotes(
    text: string,
    start: number,
    first: number,
    lineEnd: number,
    last: boolean,
  ): number | QuoteFault | undefined {
    const syntax = this.#syntax;
    let end = lineEnd;
    for (let open = first; open >= 0 && open < end; ) {
      let after = open + 1;
      if (this.#opensCell(text, start, open)) {
        const close = closingQuote(text, open, syntax);
        if (close < 0 && !last) return undefined;
        if (close >= end) end = this.#endOfLine(text, close, last);
        if (end < 0) return undefined;
        after = skipPadding(text, close + 1, syntax);
        if (close < 0 || (after !== end && !text.startsWith(syntax.delimiter, after))) {
          return this.#fault(text, open, close, last);
        }
      }
      // Looking no further than this row keeps a file with few quotes from being searched again and again.
      const next = text.slice(after, end).indexOf(syntax.quote);
      open = next < 0 ? -1 : after + next;
    }
    return end;
  }

  #opensCell(text: string, start: number, at: number): boolean {
    const syntax = this.#syntax;
    let i = at;
    while (i > start && !syntax.preserveWhitespace && isPadding(text[i - 1], syntax)) i--;
    return i === start || text.endsWith(syntax.delimiter, i) || text[i - 1] === "\n" || text[i - 1] === "\r";
  }

  #fault(text: string, open: number, close: number, last: boolean): QuoteFault {
    const { quote } = this.#syntax;
    const doubled = `write a quote inside a quoted cell as ${this.#syntax.escape || quote}${quote}`;
    // Many programs that separate with tabs quote nothing.
    const unquoted =
      this.#syntax.delimiter === "\t" ? '; or, if quotes are text here, set the csv option quote to ""' : "";
    const openingLineEnd = this.#endOfLine(text, open, last);
    // If the next quote opens a cell on a later line, this one was never closed, and the lines between are rows.
    if (close < 0 || (close > openingLineEnd && this.#opensCell(text, open, close - countBefore(text, close, quote)))) {
      const problem: Problem = {
        code: "malformed-csv",
        message: "this quote is never closed",
        help: `close it; ${doubled}${unquoted}`,
      };
      return { problem, at: open, end: openingLineEnd };
    }
    const help = text[close - 1] === "\\" ? `${doubled}, or set the csv option escape to "\\\\"` : doubled + unquoted;
    const problem: Problem = { code: "malformed-csv", message: "this cell goes on after its closing quote", help };
    return { problem, at: open, end: this.#endOfLine(text, close, last) };
  }
}

interface QuoteFault {
  readonly problem: Problem;
  readonly at: number;
  readonly end: number;
}

function countBefore(text: string, at: number, character: string): number {
  let count = 0;
  while (text[at - count - 1] === character) count++;
  return count;
}

function isBlank(row: string): boolean {
  return row === "" || (row.charCodeAt(0) <= 32 && /^[ \t\x1a]*$/.test(row));
}

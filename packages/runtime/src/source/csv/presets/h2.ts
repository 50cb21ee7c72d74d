import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { inQuotes, quotesNeeded } from "../quoting.ts";
import { anyLineEnd, finder, type Grammar, neverClosed, type Token } from "./grammar.ts";

/** H2 would start another cell there, and so move the rest of the row by one column. */
const goesOn: Problem = {
  code: "malformed-csv",
  message: "this cell goes on after its closing quote",
  help: "set the csv options quote and escape as H2's fieldDelimiter and escape were set",
};

/** H2's `CSVWRITE` and `CSVREAD`. Java counts every control character as a space. */
export const h2: Grammar = {
  shortRows: true,
  lineEnd: anyLineEnd,

  reader(syntax) {
    const { delimiter, quote, escape: escaper, comment, preserveWhitespace } = syntax;
    const cellEnd = finder([delimiter], anyLineEnd(syntax));
    const lineEnd = finder([], anyLineEnd(syntax));
    const inside = finder([quote, escaper]);

    function quotedCell(row: string, start: number): Token {
      let [text, at] = ["", start + 1];
      for (;;) {
        const next = inside(row, at);
        text += row.slice(at, next);
        if (next === row.length) return { start, end: next, stop: next, quoted: true, text, fault: neverClosed };
        if (row[next] === quote && row[next + 1] !== quote) {
          const stop = cellEnd(row, next + 1);
          const fault = /[^ \t]/.test(row.slice(next + 1, stop)) ? goesOn : undefined;
          return { start, end: next + 1, stop, quoted: true, text, fault };
        }
        text += row.charAt(next + 1);
        at = next + 2;
      }
    }

    return (row, from) => {
      const stop = cellEnd(row, from);
      let [start, end] = [from, stop];
      while (start < stop && row.charCodeAt(start) <= 32) start++;
      if (start < stop && row[start] === quote) return quotedCell(row, start);
      if (start < stop && comment !== undefined && row.startsWith(comment, start)) {
        return { start, end: start, stop: lineEnd(row, start), quoted: false, text: "" };
      }
      if (preserveWhitespace && start < stop) start = from;
      else while (end > start && row.charCodeAt(end - 1) <= 32) end--;
      return { start, end, stop, quoted: false, text: row.slice(start, end) };
    };
  },

  speller(syntax, nullStrings) {
    const { quote, escape: escaper } = syntax;
    if (quote) return (text) => inQuotes(text, quote, escaper);
    const needsQuotes = quotesNeeded(syntax, nullStrings);
    return (text) => (needsQuotes(text) || text.charCodeAt(0) <= 32 || `${text.at(-1)}` <= " " ? undefined : text);
  },
};

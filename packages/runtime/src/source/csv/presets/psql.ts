import { inQuotes, quotesNeeded } from "../quoting.ts";
import { anyLineEnd, finder, type Grammar, neverClosed } from "./grammar.ts";

const endMark = "\\.";

/** PostgreSQL's `COPY … (FORMAT csv)`. Every character counts, and a quote may open anywhere in a cell. */
export const psql: Grammar = {
  endMark,
  lineEnd: anyLineEnd,

  reader(syntax) {
    const { delimiter, quote, escape: escaper } = syntax;
    const outside = finder([delimiter, quote], anyLineEnd(syntax));
    const inside = finder([quote, escaper]);
    return (row, start) => {
      let [text, at, quoted, isOpen] = ["", start, false, false];
      for (;;) {
        const next = (isOpen ? inside : outside)(row, at);
        const [mark, after] = [row[next], row[next + 1]];
        text += row.slice(at, next);
        if (mark === undefined || (!isOpen && mark !== quote)) {
          return { start, end: next, stop: next, quoted, text, fault: isOpen ? neverClosed : undefined };
        }
        const escapes = isOpen && mark === escaper && (after === quote || after === escaper);
        if (escapes) text += after;
        else if (mark === quote) [quoted, isOpen] = [true, !isOpen];
        else text += mark;
        at = next + (escapes ? 2 : 1);
      }
    };
  },

  speller(syntax, nullStrings) {
    const { quote, escape: escaper } = syntax;
    const needsQuotes = quotesNeeded(syntax, [...nullStrings, endMark]);
    return (text) => {
      if (!needsQuotes(text)) return text;
      return quote && (escaper || !text.includes(quote)) ? inQuotes(text, quote, escaper) : undefined;
    };
  },
};

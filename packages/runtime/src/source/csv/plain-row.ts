import type { Syntax } from "./syntax.ts";

/**
 * The cells of a row in which every quote opens a cell, closes one, or is doubled inside one. Nothing for any other
 * row, which is left to csv-parse. The delimiter and the quote must be one character each.
 */
export function splitPlainRow(
  text: string,
  { delimiter, quote }: Pick<Syntax, "delimiter" | "quote">,
): string[] | undefined {
  const cells: string[] = [];
  let nextQuote = quote ? text.indexOf(quote) : -1;
  for (let start = 0; ; ) {
    let end: number;
    if (start === nextQuote) {
      let close = text.indexOf(quote, start + 1);
      const isDoubled = close >= 0 && text[close + 1] === quote;
      while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
      end = close + 1;
      if (close < 0 || (end < text.length && text[end] !== delimiter)) return undefined;
      const inner = text.slice(start + 1, close);
      cells.push(isDoubled ? inner.split(quote + quote).join(quote) : inner);
      nextQuote = text.indexOf(quote, end);
    } else {
      end = text.indexOf(delimiter, start);
      if (end < 0) end = text.length;
      if (nextQuote >= 0 && nextQuote < end) return undefined;
      cells.push(text.slice(start, end));
    }
    if (end === text.length) return cells;
    start = end + 1;
  }
}

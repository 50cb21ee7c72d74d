import { hasPreset, tokensOf } from "./presets/registry.ts";
import type { Span, Syntax } from "./syntax.ts";

export function isPadding(character: string | undefined, { delimiter }: Syntax): boolean {
  return (character === " " || character === "\t") && !delimiter.startsWith(character);
}

export function skipPadding(text: string, from: number, syntax: Syntax): number {
  let i = from;
  while (isPadding(text[i], syntax)) i++;
  return i;
}

/** The index of the quote that closes the one at `open`, or -1. A doubled quote is text whatever the escape is. */
export function closingQuote(text: string, open: number, { quote, escape: escaper }: Syntax): number {
  for (let i = text.indexOf(quote, open + 1); i >= 0; i = text.indexOf(quote, i + 1)) {
    let escapes = 0;
    while (escaper !== quote && text[i - escapes - 1] === escaper) escapes++;
    if (escapes % 2 === 1) continue;
    if (text[i + 1] !== quote) return i;
    i++;
  }
  return -1;
}

/** What csv-parse does not tell: where each cell is, and whether it is quoted. It stops after `most` cells. */
export function spansOf(row: string, syntax: Syntax, most = Number.POSITIVE_INFINITY): Span[] {
  if (hasPreset(syntax)) return tokensOf(row, syntax, most);
  const spans: Span[] = [];
  for (let from = 0; spans.length < most; ) {
    const start = syntax.preserveWhitespace ? from : skipPadding(row, from, syntax);
    const close = syntax.quote && row[start] === syntax.quote ? closingQuote(row, start, syntax) : -1;
    const next = row.indexOf(syntax.delimiter, close < 0 ? start : close + 1);
    const bareEnd = next < 0 ? row.length : next;
    let end = close < 0 ? bareEnd : close + 1;
    while (!syntax.preserveWhitespace && end > start && isPadding(row[end - 1], syntax)) end--;
    spans.push({ start, end, quoted: close >= 0 });
    if (next < 0) break;
    from = next + syntax.delimiter.length;
  }
  return spans;
}

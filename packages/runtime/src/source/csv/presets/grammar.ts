import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { escapeRegExp } from "../../../values/pattern.ts";
import type { Span, Syntax } from "../syntax.ts";

/** A cell as its tool reads it. */
export interface Token extends Span {
  readonly text: string;
  /** The index of the separator or the line end after it, or else the end of the text. */
  readonly stop: number;
  readonly fault?: Problem | undefined;
}

export type CellReader = (text: string, from: number) => Token;

/** Gives a text as a cell, or nothing if this syntax has no way to say it. */
export type CellSpeller = (text: string) => string | undefined;

/** One tool's rules for cells and rows. */
export interface Grammar {
  reader(syntax: Syntax): CellReader;
  speller(syntax: Syntax, nullStrings: readonly string[]): CellSpeller;
  /** The pattern of what ends a row. */
  lineEnd(syntax: Syntax): string;
  /** A line that ends the rows. */
  readonly endMark?: string;
  /** A row may end early, and its other cells are NULL. Then a line with no cell at all is no row. */
  readonly shortRows?: boolean;
}

export const neverClosed: Problem = {
  code: "malformed-csv",
  message: "a quote in this cell is never closed",
  help: "close it, or check the csv options preset and quote",
};

export function anyLineEnd({ lineSeparator }: Syntax): string {
  const own = lineSeparator?.replace(/^[\r\n]+$/, "");
  return `${own ? `${escapeRegExp(own)}|` : ""}\\r\\n?|\\n`;
}

/** Gives the search for the next of these texts, or of the pattern. It gives the text's length if there is none. */
export function finder(marks: readonly string[], pattern?: string): (text: string, from: number) => number {
  const any = new RegExp([...marks.map(escapeRegExp), pattern].filter(Boolean).join("|") || "(?!)", "g");
  return (text, from) => {
    any.lastIndex = from;
    return any.exec(text)?.index ?? text.length;
  };
}

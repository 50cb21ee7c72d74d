import type { CsvOptions } from "../../config/options.ts";
import { rowCount } from "./client-lines.ts";
import { likeNull, variable } from "./doubts.ts";
import { backslashEscape, telltaleNulls } from "./other-dialects.ts";
import type { CellSpeller } from "./presets/grammar.ts";
import { grammars } from "./presets/registry.ts";
import { inQuotes, nullStringsOf, quotesNeeded } from "./quoting.ts";
import type { Syntax } from "./syntax.ts";

/** Gives the way to write a text as a cell that is read back as that text, and if it can be, without a warning. */
export function spellerFor(syntax: Syntax, csv: CsvOptions): CellSpeller {
  const { preset, quote, delimiter } = syntax;
  const nullStrings = nullStringsOf(csv);
  const hasNullWord = preset === "mysql" && csv.nullString === undefined;
  if (preset) return grammars[preset].speller(syntax, hasNullWord ? [...nullStrings, "NULL"] : nullStrings);

  const needsQuotes = quotesNeeded(syntax, nullStrings);
  if (!quote) return (text) => (needsQuotes(text) ? undefined : text);
  const telltales = telltaleNulls(delimiter);
  const showsEscapes = telltales.some((word) => word === csv.nullString);
  const isDoubtful = (text: string) =>
    likeNull.test(text) ||
    variable.test(text) ||
    rowCount.test(text) ||
    (text.includes("--") && /^[-+|: ]*$/.test(text)) ||
    (showsEscapes ? backslashEscape.test(text) : telltales.includes(text));
  return (text) => (needsQuotes(text) || isDoubtful(text) ? inQuotes(text, quote, syntax.escape) : text);
}

import type { OnMalformed, RawCell, SheetRow, TextBlock } from "../../sheet.ts";
import { faultOf, trimPadding, unmerged } from "../cells.ts";
import { type CsvLayout, mostColumns } from "../layout.ts";
import { conflictMarker, guardedFormula } from "../quoting.ts";
import type { Token } from "./grammar.ts";
import { grammars, type PresetSyntax, tokensOf } from "./registry.ts";

/** Splits rows into cells by a tool's own rules. A row of separators is a row like any other. */
export function splitByPreset(
  { layout, texts, addresses }: TextBlock,
  syntax: PresetSyntax,
  onMalformed: OnMalformed,
): SheetRow[] {
  const { shortRows } = grammars[syntax.preset];
  const rows: SheetRow[] = [];
  for (const [index, text] of texts.entries()) {
    const address = addresses[index]!;
    const cells = tokensOf(text, syntax, mostColumns + 1).map((token) => cellOf(token, text, layout));
    if (shortRows ? cells.length === 1 && cells[0] === null : text === "" && layout.least > 1) continue;
    if (shortRows) {
      while (cells.length < layout.least) cells.push(null);
      while (cells.length > layout.most && cells.at(-1) === null) cells.pop();
    }
    const isConflict = text.startsWith(conflictMarker) && cells.length === 1;
    const fault = isConflict ? { problem: unmerged } : faultOf(cells, layout, text);
    if (fault) onMalformed(fault.problem, { address, cell: fault.cell }, text);
    else rows.push({ address, cells });
  }
  return rows;
}

function cellOf(token: Token, row: string, layout: CsvLayout): RawCell {
  const { syntax, nullStrings, quotedNulls, nullWord, escapeFormulas } = layout;
  const trimmed = (text: string) => (token.quoted || syntax.preserveWhitespace ? text : trimPadding(text));
  const text = trimmed(token.text);
  if (token.quoted) {
    if (quotedNulls && text === nullStrings[0]) return null;
  } else {
    // A tool looks for NULL before it takes out escapes.
    const written = trimmed(row.slice(token.start, token.end));
    if (nullStrings.includes(written)) return null;
    if (nullWord && written === nullWord.text) return nullWord;
  }
  return escapeFormulas && guardedFormula.test(text) ? text.slice(1) : text;
}

import type { Preset } from "../../../config/preset-names.ts";
import type { Syntax } from "../syntax.ts";
import { copy, mysql } from "./backslashed.ts";
import type { CellReader, Grammar, Token } from "./grammar.ts";
import { h2 } from "./h2.ts";
import { psql } from "./psql.ts";

export const grammars: Record<Preset, Grammar> = { psql, copy, mysql, h2 };

export type PresetSyntax = Syntax & { readonly preset: Preset };

export function hasPreset(syntax: Syntax): syntax is PresetSyntax {
  return syntax.preset !== undefined;
}

const readers = new WeakMap<Syntax, CellReader>();

export function readerFor(syntax: PresetSyntax): CellReader {
  const reader = readers.get(syntax) ?? grammars[syntax.preset].reader(syntax);
  readers.set(syntax, reader);
  return reader;
}

/** The cells of one row. It stops after `most`. */
export function tokensOf(row: string, syntax: PresetSyntax, most = Number.POSITIVE_INFINITY): Token[] {
  const read = readerFor(syntax);
  const tokens: Token[] = [];
  for (let from = 0; from <= row.length && tokens.length < most; ) {
    const token = read(row, from);
    tokens.push(token);
    from = token.stop + syntax.delimiter.length;
  }
  return tokens;
}

import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Location } from "../diagnostics/diagnostic.ts";
import type { Documents } from "./live-project.ts";

/** Editors spell URIs in their own ways, and know an open document only by theirs. */
export function uriOf(file: string, documents: Documents): string {
  return documents.get(file)?.uri ?? pathToFileURL(path.resolve(file)).href;
}

/** A line without its end, from 0. */
export function lineOf(document: TextDocument, line: number): string {
  const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  return document.getText(range).replace(/[\r\n]+$/, "");
}

/** The checker counts code points from 1, and the protocol UTF-16 units from 0. */
export function rangeOf({ line = 1, column, excerpt }: Location, document: TextDocument | undefined): Range {
  const between = (start: number, end: number) => ({
    start: { line: line - 1, character: start },
    end: { line: line - 1, character: end },
  });
  const text = document && lineOf(document, line - 1);
  if (column === undefined) return between(0, text?.length ?? 0);

  // For a file that is not open, the excerpt has to do.
  let start = excerpt && !excerpt.before.startsWith("…") ? excerpt.before.length : column - 1;
  if (text !== undefined) {
    start = line === 1 && text.startsWith("\ufeff") ? 1 : 0;
    let count = 1;
    for (const character of text.slice(start)) {
      if (count++ >= column) break;
      start += character.length;
    }
  }
  return between(start, start + (excerpt?.cell.length ?? 1));
}

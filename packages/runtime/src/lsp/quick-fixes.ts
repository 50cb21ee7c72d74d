import { type CodeAction, CodeActionKind, type Range, type TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { closest } from "../diagnostics/suggest.ts";
import { quoted } from "../diagnostics/wording.ts";
import { treeExtension } from "../formats/tree-files.ts";
import { holdsList } from "../tools/cell-text.ts";
import { itemsAt, meaningAt, withItem } from "./cell-meaning.ts";
import { choicesAt } from "./choices.ts";
import { type Cursor, Grid } from "./grid.ts";
import type { Snapshot } from "./live-project.ts";
import { problemOf } from "./publisher.ts";

interface Fix {
  /** What was probably meant. */
  readonly meant: string;
  readonly edit: TextEdit;
}

/** An action for each "did you mean" on these lines. */
export async function quickFixes(snapshot: Snapshot, file: string, { start, end }: Range): Promise<CodeAction[]> {
  const document = snapshot.documents.get(file);
  if (!document) return [];
  const grid = await Grid.of(snapshot, file);
  const isHere = ({ line = 0, file: own }: Diagnostic) => own === file && line > start.line && line <= end.line + 1;
  return snapshot.diagnostics.filter(isHere).flatMap((diagnostic) => {
    const problem = problemOf(diagnostic, document);
    const cursor = grid?.cursorAt(problem.range.start);
    const fixes = cursor ? fixesAt(cursor, diagnostic) : fixesOutsideRows(document, problem.range, diagnostic);
    return fixes.map(({ meant, edit }) => ({
      title: `Change to ${quoted(meant)}`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [problem],
      isPreferred: fixes.length === 1,
      edit: { changes: { [document.uri]: [edit] } },
    }));
  });
}

function fixesOutsideRows(document: TextDocument, range: Range, diagnostic: Diagnostic): Fix[] {
  const { suggestion, excerpt } = diagnostic;
  if (suggestion === undefined || document.getText(range) !== excerpt?.cell) return [];
  const newText = spelled(suggestion, excerpt.cell, diagnostic);
  return newText === undefined ? [] : [{ meant: suggestion, edit: { range, newText } }];
}

/** The text as JSON, YAML or code would have it in place of `old`; nothing if that is no plain value or name. */
function spelled(text: string, old: string, { file = "", code }: Diagnostic): string | undefined {
  const isCode = /\.[cm]?[jt]s$/i.test(file);
  if (!isCode && !treeExtension.test(file)) return text;
  if (/^["']/.test(old)) return JSON.stringify(text);
  if (/^[[{*|>]/.test(old) || (isCode && code !== "unknown-column")) return undefined;
  const needsNoQuotes = /^[A-Za-z_]\w*$/.test(text) && !/^null$/i.test(text) && (isCode || /\.ya?ml$/i.test(file));
  return needsNoQuotes ? text : JSON.stringify(text);
}

function fixesAt(cursor: Cursor, { suggestion, code, message }: Diagnostic): Fix[] {
  const meaning = cursor.inHeader ? undefined : meaningAt(cursor);
  const { text } = cursor.current;
  if (meaning && holdsList(meaning.column)) {
    // The diagnostic is about one item, and the others must stay.
    const list = itemsAt(cursor, meaning.column);
    const choices = choicesAt(cursor, meaning);
    const items = list?.texts.map((item) => item.trim()) ?? text.match(/(?<=")(?![,\s]*")[^"\\]+(?=")/g) ?? [];
    return items.flatMap((item, at) => {
      const meant = message.includes(quoted(item)) && !choices.has(item) ? closest(item, choices.keys()) : undefined;
      if (meant === undefined) return [];
      const whole = list ? withItem({ ...list, at }, meant) : text.replace(`"${item}"`, () => JSON.stringify(meant));
      return replacing(cursor, whole, meant);
    });
  }
  if (suggestion !== undefined) {
    const listMark = cursor.inHeader && cursor.grid.isDbseeder && text.endsWith("[]") && !suggestion.endsWith("[]");
    return replacing(cursor, listMark ? `${suggestion}[]` : suggestion, suggestion);
  }
  if (code !== "unknown-reference" || !meaning?.reference || meaning.reference.columns.length < 2) return [];

  // Of a key with several cells, any one may hold the slip.
  const { columns } = meaning.reference;
  return cursor.cells.flatMap((current, cell) => {
    const column = columns.find((each) => each.cell === cell);
    if (column?.field.type !== "String") return [];
    const other = { ...cursor, cell, current };
    const meant = closest(current.text, choicesAt(other, { ...meaning, column }, true).keys());
    return meant === undefined || meant === current.text ? [] : replacing(other, meant, meant);
  });
}

function replacing({ grid, current }: Cursor, text: string, meant: string): Fix[] {
  const newText = grid.spell(text, current.quoted);
  return newText === undefined ? [] : [{ meant, edit: { range: grid.rangeOf(current), newText } }];
}

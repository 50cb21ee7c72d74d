import { type CompletionItem, CompletionItemKind, type CompletionList, type TextEdit } from "vscode-languageserver";
import { follow, meaningOf, pathOf } from "../config/headers.ts";
import { folded } from "../diagnostics/suggest.ts";
import { formerStep, labelPath } from "../schema/labels.ts";
import type { Model } from "../schema/model.ts";
import { headerNames } from "../schema/names.ts";
import { holdsList } from "../tools/cell-text.ts";
import { type Items, itemsAt, meaningAt, withItem } from "./cell-meaning.ts";
import { choicesAt } from "./choices.ts";
import { rowReader, typeOf } from "./describe.ts";
import type { Cursor } from "./grid.ts";

/** Beyond this many choices, the server narrows them by what is typed, and the editor asks again with each letter. */
const mostItems = 500;

export function complete(cursor: Cursor): CompletionList {
  return cursor.inHeader ? { isIncomplete: true, items: headersAt(cursor) } : valuesAt(cursor);
}

interface Replacement {
  readonly textEdit: TextEdit;
  readonly filterText?: string;
}

/** Replaces the cursor's cell with this text. Editors match what is typed of the cell against `filterText`. */
function replacing(cursor: Cursor, text: string): Replacement | undefined {
  const { grid, offset } = cursor;
  const { start, end, quoted } = cursor.current;
  const { quote } = grid.syntax;
  const opened = quote !== "" && grid.document.getText()[start] === quote;
  const newText = grid.spell(text, quoted);
  const range = grid.rangeOf({ start: Math.min(start, offset), end: Math.max(end, offset) });
  // The protocol allows an edit on one line only.
  if (newText === undefined || range.start.line !== range.end.line) return undefined;
  return { textEdit: { range, newText }, filterText: opened ? quote + text : text };
}

function headersAt(cursor: Cursor): CompletionItem[] {
  const { grid, cells, cell } = cursor;
  const { model } = grid.read.source;
  const taken = cells.flatMap(({ text }, i) => {
    const meaning = i !== cell && meaningOf(text, model, grid.rules);
    return meaning && !("code" in meaning) ? pathOf(meaning) : [];
  });
  const typed = cursor.current.text;
  const lead = typed.slice(0, typed.lastIndexOf(".") + 1);
  const paths = lead
    ? pathsAfter(lead, model)
    : [...headerNames(model).flatMap((name) => [name, ...pathsAfter(`${name}.`, model)]), labelPath, formerStep];

  return paths.flatMap((path, order) => {
    const meaning = follow(path, model, false);
    const edit = replacing(cursor, path);
    if ("code" in meaning || !edit || taken.includes(pathOf(meaning))) return [];
    const member = meaning.field ?? meaning.relations.at(-1);
    if (!member) return [];
    return {
      label: path,
      kind: meaning.relations.length > 0 ? CompletionItemKind.Reference : CompletionItemKind.Field,
      detail: typeOf(member),
      documentation: member.doc,
      sortText: `${meaning.relations.length > 0 && path.includes(".") ? 1 : 0}${String(order).padStart(5, "0")}`,
      ...edit,
    };
  });
}

/** What may follow a path that ends in a relation and a dot. */
function pathsAfter(lead: string, model: Model): string[] {
  const meaning = follow(lead.slice(0, -1), model, false);
  const relation = "code" in meaning || meaning.field ? undefined : meaning.relations.at(-1);
  return relation ? headerNames(relation.related).map((name) => lead + name) : [];
}

function valuesAt(cursor: Cursor): CompletionList {
  const meaning = meaningAt(cursor);
  const list = meaning && itemsAt(cursor, meaning.column);
  if (!meaning || (holdsList(meaning.column) && !list)) return { isIncomplete: false, items: [] };

  // One part of a key of several fields may well come twice.
  const isWhole = (meaning.reference?.columns.length ?? 1) === 1;
  const others = new Set(list?.texts.flatMap((text, i) => (i === list.at || !isWhole ? [] : text.trim())));
  const all = [...choicesAt(cursor, meaning)].filter(([text]) => !others.has(text));
  const isIncomplete = all.length > mostItems;
  const typed = (list ? list.current : cursor.current.text).trim();
  const cellsOf = meaning.table && rowReader(meaning.table);

  const items = (isIncomplete ? narrowed(all, typed) : all).flatMap(([label, row]): CompletionItem | [] => {
    const edit = replacing(cursor, list ? withItem(list, label) : label);
    if (!edit) return [];
    const kind = row === undefined ? CompletionItemKind.EnumMember : CompletionItemKind.Reference;
    const detail = row === undefined ? typeOf(meaning.column.field) : cellsOf?.(row).slice(0, 4).join(", ");
    return { label, kind, detail, ...(list ? itemEdit(cursor, list, label, edit) : edit) };
  });
  return { isIncomplete, items };
}

/** An item that needs no quotes, in a cell that has none, is completed as a word of its own. */
function itemEdit({ grid, current, offset }: Cursor, list: Items, label: string, whole: Replacement): Replacement {
  const { start: first, end: last, text } = current;
  const lead = list.texts.slice(0, list.at).reduce((all, item) => all + item + list.separator, "");
  const own = list.current;
  const opening = grid.document.getText().slice(first, last) === text ? "" : grid.syntax.quote;
  if (opening || whole.textEdit.newText !== list.texts.with(list.at, label).join(list.separator)) {
    return { ...whole, filterText: opening + lead + label };
  }
  const start = first + lead.length + own.length - own.trimStart().length;
  const range = grid.rangeOf({ start: Math.min(start, offset), end: Math.max(start + own.trim().length, offset) });
  return { textEdit: { range, newText: label } };
}

/** Those that start with the text, then those that have it anywhere. */
function narrowed<Choice extends readonly [string, unknown]>(choices: readonly Choice[], typed: string): Choice[] {
  const wanted = folded(typed);
  const [starting, containing]: [Choice[], Choice[]] = [[], []];
  for (const choice of choices) {
    const at = folded(choice[0]).indexOf(wanted);
    if (at >= 0) (at === 0 ? starting : containing).push(choice);
    if (starting.length === mostItems) break;
  }
  return [...starting, ...containing].slice(0, mostItems);
}

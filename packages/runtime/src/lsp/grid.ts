import type { TextDocument } from "vscode-languageserver-textdocument";
import type { CsvOptions } from "../config/options.ts";
import { withPreset } from "../config/presets.ts";
import { type Rules, rulesFor } from "../config/rules.ts";
import type { ReadSource } from "../dataset/read-source.ts";
import { isSettingsLine } from "../formats/dbseeder/settings.ts";
import { treeExtension } from "../formats/tree-files.ts";
import type { Project } from "../project/project.ts";
import { parseRows } from "../source/csv/cells.ts";
import { guardedFormula, inQuotes } from "../source/csv/quoting.ts";
import { scannerFor } from "../source/csv/rows.ts";
import { inspectCsv } from "../source/csv/sheet.ts";
import { spansOf } from "../source/csv/spans.ts";
import { spellerFor } from "../source/csv/speller.ts";
import type { Syntax } from "../source/csv/syntax.ts";
import { textInput } from "../source/input.ts";
import { lineBreaks } from "../source/locate.ts";
import type { Snapshot } from "./live-project.ts";
import { lineOf } from "./ranges.ts";

/** A cell as the editor has it. Its offsets are the document's, and take in its quotes. */
export interface GridCell {
  readonly start: number;
  readonly end: number;
  readonly quoted: boolean;
  readonly text: string;
}

/** A place in a seed file, in the checker's terms. The row may be half written. */
export interface Cursor {
  readonly grid: Grid;
  readonly offset: number;
  /** The line on which the row starts, from 1. */
  readonly line: number;
  readonly inHeader: boolean;
  readonly cells: readonly GridCell[];
  /** The place among them of the one that the cursor is in, and that cell. */
  readonly cell: number;
  readonly current: GridCell;
}

const dbseederSyntax: Syntax = { delimiter: ";", quote: "", escape: "", comment: "#" };

/** An open seed file, as rows and cells. */
export class Grid {
  readonly snapshot: Snapshot & { project: Project };
  readonly document: TextDocument;
  readonly read: ReadSource;
  readonly rules: Rules;
  readonly isDbseeder: boolean;
  syntax = dbseederSyntax;
  #skipLines = 0;
  /** Nothing while the file has no header yet; 0 if it never has one. */
  #headerLine: number | undefined = 1;
  #rows: { line: number; text: string }[] | undefined;

  private constructor(snapshot: Grid["snapshot"], document: TextDocument, read: ReadSource) {
    this.snapshot = snapshot;
    this.document = document;
    this.read = read;
    this.rules = rulesFor(snapshot.project.config, read.source.model);
    this.isDbseeder = isSettingsLine(lineOf(document, 1));
  }

  /** Nothing for a file that is not open, or is no delimited seed file. */
  static async of(snapshot: Snapshot, file: string): Promise<Grid | undefined> {
    const { project, documents, reads } = snapshot;
    const [document, read] = [documents.get(file), reads.find(({ source }) => source.file === file)];
    if (!project || !document || !read || treeExtension.test(file) || /\.([cm]?[jt]s|xlsx)$/i.test(file))
      return undefined;
    const grid = new Grid({ ...snapshot, project }, document, read);
    if (grid.isDbseeder) return grid;
    const sniffed = await inspectCsv(textInput(file, document.getText()), read.source.model, grid.rules);
    grid.syntax = sniffed.syntax;
    grid.#skipLines = sniffed.skipLines;
    grid.#headerLine = grid.rules.csv.header ? 0 : sniffed.header?.line;
    return grid;
  }

  /** Nothing in a comment, in a title, or in DBSeeder's settings. */
  cursorAt(position: { line: number; character: number }): Cursor | undefined {
    const { document, syntax } = this;
    const at = position.line + 1;
    const own = lineOf(document, position.line);
    const above = this.#allRows().findLast(({ line }) => line <= at);
    const inRow = above && above.line + lineBreaks(above.text) >= at;
    const { line, text } = inRow ? above : { line: at, text: own };
    const isComment = !inRow && syntax.comment !== undefined && own.startsWith(syntax.comment);
    if (isComment || line <= this.#skipLines || line < (this.#headerLine ?? 0) || (this.isDbseeder && line === 2))
      return;

    const mark = line === 1 && document.getText().startsWith("\ufeff") ? 1 : 0;
    const [row, first] = [text.replace(/^\ufeff/, ""), document.offsetAt({ line: line - 1, character: mark })];
    const offset = document.offsetAt(position);
    const spans = spansOf(row, syntax);
    const cells = spans.map(({ start, end, quoted }) => {
      return { start: first + start, end: first + end, quoted, text: textOf(row.slice(start, end), quoted, syntax) };
    });
    const cell = spans.findIndex(
      ({ end }, i) => i === spans.length - 1 || offset - first <= row.indexOf(syntax.delimiter, end),
    );
    const current = cells[cell];
    return current && { grid: this, offset, line, inHeader: line === (this.#headerLine ?? line), cells, cell, current };
  }

  /** What to type for a cell that reads back as this text. Nothing if the file has no way to say it. */
  spell(text: string, keepQuotes = false): string | undefined {
    const { syntax } = this;
    const csv: CsvOptions = this.isDbseeder ? { escapeFormulas: false, nullString: "!!NULL" } : this.rules.csv;
    const safe = withPreset(csv).escapeFormulas !== false && guardedFormula.test(text) ? `'${text}` : text;
    // Without quotes, a colour such as #fff is still worth offering: it is a comment only in the first cell.
    const spelled = spellerFor(syntax.quote ? syntax : { ...syntax, comment: undefined }, csv)(safe);
    return keepQuotes && spelled === safe ? inQuotes(safe, syntax.quote, syntax.escape) : spelled;
  }

  rangeOf({ start, end }: { start: number; end: number }) {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  #allRows(): { line: number; text: string }[] {
    if (!this.#rows) {
      const text = this.document.getText().replace(/^\ufeff/, "");
      const { sound, broken } = scannerFor(this.syntax, this.#skipLines).take(text, true);
      this.#rows = [...sound, ...broken].sort((a, b) => a.line - b.line);
    }
    return this.#rows;
  }
}

function textOf(raw: string, quoted: boolean, syntax: Syntax): string {
  if (quoted || (syntax.preset && !syntax.quote)) return parseRows([raw], syntax).flat().join(syntax.delimiter);
  // A quote that is not closed yet is not part of the text either.
  return syntax.quote && raw[0] === syntax.quote ? raw.slice(1) : raw;
}

import type { Problem } from "../../../diagnostics/diagnostic.ts";
import { lineBreaks } from "../../locate.ts";
import { longestRow } from "../../sheet.ts";
import type { Scanned, Scanner } from "../scanner.ts";
import type { Token } from "./grammar.ts";
import { grammars, type PresetSyntax, readerFor } from "./registry.ts";

const pastTheEnd: Problem = {
  code: "malformed-csv",
  message: "this row comes after \\. which ends the rows",
  help: "remove that line, or what follows it; a file holds one table",
};

/** Finds where rows start and end by a tool's own rules. A blank line is a row, since it may be one of a single cell. */
export class PresetScanner implements Scanner {
  readonly #syntax: PresetSyntax;
  readonly #lineEnd: RegExp;
  readonly #skipLines: number;
  rest = "";
  line = 1;
  #retryAt = 0;
  #hasEnded = false;

  constructor(syntax: PresetSyntax, skipLines: number) {
    this.#syntax = syntax;
    this.#lineEnd = new RegExp(`${grammars[syntax.preset].lineEnd(syntax)}|$`, "g");
    this.#skipLines = skipLines;
  }

  take(chunk: string, last: boolean): Scanned {
    const rows: Scanned = { sound: [], broken: [] };
    const text = this.rest + chunk;
    this.rest = text;
    // A row of many chunks is looked at again only when its text has doubled.
    if (!last && text.length < Math.min(this.#retryAt, longestRow)) return rows;

    const { comment, preset } = this.#syntax;
    let start = 0;
    while (start < text.length) {
      const passedOver = this.line <= this.#skipLines || (comment !== undefined && text.startsWith(comment, start));
      const { stop, faulty } = passedOver ? { stop: start } : this.#cells(text, start);
      this.#lineEnd.lastIndex = stop;
      const { index: end = text.length, 0: ending = "" } = this.#lineEnd.exec(text) ?? {};
      const next = end + ending.length;
      if (!last && (ending === "" || (ending === "\r" && next === text.length))) break;

      const row = { text: text.slice(start, end), line: this.line };
      if (faulty?.fault) rows.broken.push({ ...row, problem: faulty.fault, offset: faulty.start - start });
      else if (!passedOver) {
        if (row.text === grammars[preset].endMark) this.#hasEnded = true;
        else if (!this.#hasEnded) rows.sound.push(row);
        else if (row.text !== "") rows.broken.push({ ...row, problem: pastTheEnd, offset: 0 });
      }
      this.line += lineBreaks(text.slice(start, next)) + (/[\r\n]$/.test(ending) ? 0 : 1);
      start = next;
    }
    this.rest = text.slice(start);
    this.#retryAt = this.rest.length * 2;
    return rows;
  }

  flush(): void {
    this.#retryAt = 0;
  }

  /** Where the row's last cell stops, and the first cell that is at fault. */
  #cells(text: string, start: number): { stop: number; faulty?: Token | undefined } {
    const { delimiter } = this.#syntax;
    const read = readerFor(this.#syntax);
    let faulty: Token | undefined;
    for (let from = start; ; ) {
      const token = read(text, from);
      if (token.fault) faulty ??= token;
      if (!text.startsWith(delimiter, token.stop)) return { stop: token.stop, faulty };
      from = token.stop + delimiter.length;
    }
  }
}

// jsonc-parser takes several times as long as all the rest of a check, and holds a whole file's tree. This reads the
// same language, JSON with comments and trailing commas, a row at a time; a property test holds the two together.
import type { Problem } from "../../diagnostics/diagnostic.ts";
import { deepestNode, type Member, type Node } from "./node.ts";

/** Text that cannot be read, from this offset on. */
export class Unreadable extends Error {
  readonly problem: Problem;
  readonly offset: number;

  constructor(problem: Problem, offset: number) {
    super(problem.message);
    this.problem = problem;
    this.offset = offset;
  }
}

export function tooDeep(offset: number): Unreadable {
  const message = `lists and objects are nested more than ${deepestNode} deep here`;
  return new Unreadable({ code: "limit-exceeded", message, help: "name the inner rows by their keys" }, offset);
}

const word = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const comment = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;

const [quote, backslash, comma, colon, slash] = [0x22, 0x5c, 0x2c, 0x3a, 0x2f];
const [openList, closeList, openMap, closeMap] = [0x5b, 0x5d, 0x7b, 0x7d];

export class JsonParser {
  readonly #text: string;
  #at: number;

  constructor(text: string, at = 0) {
    this.#text = text;
    this.#at = at;
  }

  /** The items of the list that is the whole text. */
  *items(): Generator<Node> {
    if (this.#peek() !== openList) throw this.#expected("a list of rows, in [ ]");
    this.#at++;
    while (this.#peek() !== closeList) {
      yield this.value(1);
      this.#separate(closeList);
    }
    this.#at++;
    this.end();
  }

  get isAtEnd(): boolean {
    return Number.isNaN(this.#peek());
  }

  end(): void {
    if (!this.isAtEnd)
      throw this.#expected("nothing more", "put the rows in one list; with one on each line, name the file .jsonl");
  }

  value(depth = 0): Node {
    const first = this.#peek();
    const start = this.#at;
    if (first === quote) return { kind: "text", text: this.#string(), start, end: this.#at };
    if (first === openMap || first === openList) {
      if (depth >= deepestNode) throw tooDeep(start);
      this.#at++;
      return first === openMap ? this.#map(start, depth + 1) : this.#list(start, depth + 1);
    }
    word.lastIndex = start;
    if (!word.test(this.#text)) throw this.#expected("a value");
    const end = word.lastIndex;
    this.#at = end;
    return first === 0x6e
      ? { kind: "null", start, end }
      : { kind: "word", text: this.#text.slice(start, end), start, end };
  }

  #list(start: number, depth: number): Node {
    const items: Node[] = [];
    while (this.#peek() !== closeList) {
      items.push(this.value(depth));
      this.#separate(closeList);
    }
    return { kind: "list", items, start, end: ++this.#at };
  }

  #map(from: number, depth: number): Node {
    const members: Member[] = [];
    for (let next = this.#peek(); next !== closeMap; next = this.#peek()) {
      if (next !== quote) throw this.#expected("a name in double quotes");
      const start = this.#at;
      const name = this.#string();
      const end = this.#at;
      if (this.#peek() !== colon) throw this.#expected("a colon");
      this.#at++;
      members.push({ name, value: this.value(depth), start, end });
      this.#separate(closeMap);
    }
    return { kind: "map", members, start: from, end: ++this.#at };
  }

  #separate(close: number): void {
    const next = this.#peek();
    if (next === comma) this.#at++;
    else if (next !== close) throw this.#expected(`a comma or ${String.fromCharCode(close)}`);
  }

  #string(): string {
    const text = this.#text;
    const start = this.#at;
    let [at, escapes] = [start + 1, false];
    for (let code = text.charCodeAt(at); code !== quote; code = text.charCodeAt(++at)) {
      if (code === backslash) {
        escapes = true;
        at++;
      } else if (!(code >= 0x20)) {
        this.#at = Math.min(at, text.length);
        throw this.#expected("a closing quote", "close the text, and write a line break or a tab in it as \\n or \\t");
      }
    }
    try {
      const value: string = escapes ? JSON.parse(text.slice(start, at + 1)) : text.slice(start + 1, at);
      this.#at = at + 1;
      return value;
    } catch {
      throw this.#expected("a text with valid escapes", "write a backslash as \\\\");
    }
  }

  /** The next character that is no space and in no comment; NaN at the end. */
  #peek(): number {
    for (;;) {
      const code = this.#text.charCodeAt(this.#at);
      if (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) this.#at++;
      else {
        if (code !== slash) return code;
        comment.lastIndex = this.#at;
        if (!comment.test(this.#text)) return code;
        this.#at = comment.lastIndex;
      }
    }
  }

  #expected(what: string, help = "mend it; names and text take double quotes"): Unreadable {
    return new Unreadable({ code: "malformed-file", message: `this is not JSON: expected ${what}`, help }, this.#at);
  }
}

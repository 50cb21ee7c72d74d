// What JSON and YAML files have in common: each is read into memory as one text.
import { Failure, type Location, type Place } from "../../diagnostics/diagnostic.ts";
import { InvalidBytes } from "../encoding.ts";
import type { Input } from "../input.ts";
import { locationIn } from "../locate.ts";
import { textOfInput } from "../text.ts";
import type { Document } from "./document.ts";
import { Unreadable } from "./json-parser.ts";
import type { Node, Span } from "./node.ts";

export interface WholeFormat {
  readonly name: string;
  readonly mostMiB: number;
  /** Throws `Unreadable`. */
  rootsIn(text: string): Node[];
  /** The same for a file that is a list. No two rows start at the same offset. */
  rowsIn(text: string): Iterable<Node>;
  /** The row that starts at this offset, if that is quicker than going through all. */
  rowAt?(text: string, offset: number): Node;
}

/** A syntax error gets no excerpt, since nothing tells which part of its line is a secret. */
export function faultAt(file: string, { line, column }: Location): Place {
  return { origin: { file }, address: line, location: { line, column } };
}

export function notUtf8(error: InvalidBytes, place: Place): Failure {
  return new Failure({ ...error.problem, help: "save it as UTF-8" }, place);
}

/** The text of a file, and the ways to get rows out of it. A row's address is its offset. */
export class WholeText {
  readonly #file: string;
  readonly #text: string;
  readonly #format: WholeFormat;
  readonly #lines: Lines;

  private constructor(file: string, text: string, format: WholeFormat) {
    this.#file = file;
    this.#text = text;
    this.#format = format;
    this.#lines = new Lines(text);
  }

  static async read(input: Input, format: WholeFormat): Promise<WholeText> {
    return new WholeText(input.file, await readWhole(input, format), format);
  }

  /** The file's value; in YAML, that of each document. */
  roots(): Node[] {
    try {
      return this.#format.rootsIn(this.#text);
    } catch (error) {
      throw this.#placed(error);
    }
  }

  placeOf(span: Span): Place {
    return faultAt(this.#file, this.#lines.locate(span));
  }

  /** The rows of a file that is a list. `asRows` may make rows of its items, each with its item's offset. */
  list(asRows = (items: Iterable<Node>) => items): Document {
    const { rowsIn, rowAt } = this.#format;
    return this.document(() => asRows(rowsIn(this.#text)), rowAt && ((offset) => rowAt(this.#text, offset)));
  }

  /** `rowsIn` may throw `Unreadable`. It is called again to point into a row, unless there is `rowAt`. */
  document(rowsIn: () => Iterable<Node>, rowAt?: (offset: number) => Node): Document {
    const lines = this.#lines;
    const placed = (error: unknown) => this.#placed(error);
    const progress = { total: this.#text.length, done: 0 };
    function* rows() {
      try {
        for (const node of rowsIn()) {
          progress.done = node.start;
          yield { node, address: node.start };
        }
      } catch (error) {
        throw placed(error);
      }
    }
    async function* runs() {
      yield rows();
    }
    return {
      file: this.#file,
      rows: runs(),
      damaged: [],
      progress,
      lineAt: (address, offset = address) => lines.at(offset).line,
      async written(addresses) {
        const nodes = rowAt ? [...addresses].map(rowAt) : [...rowsIn()];
        return new Map(nodes.map((node) => [node.start, { node, locate: (span) => lines.locate(span) }]));
      },
    };
  }

  #placed(error: unknown): unknown {
    if (!(error instanceof Unreadable)) return error;
    return new Failure(error.problem, this.placeOf({ start: error.offset, end: error.offset }));
  }
}

async function readWhole(input: Input, { name, mostMiB }: WholeFormat): Promise<string> {
  const refuseLarge = (size: number) => {
    if (size <= mostMiB * 2 ** 20) return;
    const help = "save it as JSON Lines (.jsonl), with one row on each line, which may be of any size";
    throw new Failure({ code: "limit-exceeded", message: `this ${name} file is larger than ${mostMiB} MiB`, help });
  };
  refuseLarge(input.size);
  let text = "";
  try {
    for await (const chunk of textOfInput(input, undefined)) {
      text += chunk;
      refuseLarge(text.length);
    }
  } catch (error) {
    if (!(error instanceof InvalidBytes)) throw error;
    throw notUtf8(error, faultAt(input.file, locationIn(text, 1, text.length, text.length)));
  }
  return text;
}

/** Finds the line of an offset. */
class Lines {
  readonly #text: string;
  #starts: number[] | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  at(offset: number): { line: number; start: number } {
    this.#starts ??= [0, ...Array.from(this.#text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let [low, high] = [0, this.#starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, start: this.#starts[low] ?? 0 };
  }

  locate(span: Span): Location {
    const { line, start } = this.at(span.start);
    return locationIn(this.#text.slice(start), line, span.start - start, span.end - start);
  }
}

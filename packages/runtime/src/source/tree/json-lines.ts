import { Failure, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { noteDamaged } from "../damaged.ts";
import { InvalidBytes } from "../encoding.ts";
import type { Input } from "../input.ts";
import { locationIn } from "../locate.ts";
import { longestRow } from "../sheet.ts";
import { type Listener, textOfInput } from "../text.ts";
import type { Document, TopRow, WrittenRow } from "./document.ts";
import { JsonParser, Unreadable } from "./json-parser.ts";
import type { Node } from "./node.ts";
import { faultAt, notUtf8 } from "./whole-text.ts";

/** Some lines that follow each other, and the number of the first. */
interface Stretch {
  readonly first: number;
  readonly texts: readonly string[];
}

const notLines: Problem = {
  code: "malformed-file",
  message: "this file does not have one object on each line",
  help: "write each row on one line; if the file is one JSON value, name it .json",
};

/** One row on each line, read a chunk at a time. A row's address is its line. */
export function jsonLines(input: Input, findings: Findings): Document {
  const { file } = input;
  const damaged: string[] = [];
  const progress = { total: input.size, done: 0 };
  let isFirst = true;

  function* rowsOf({ first, texts }: Stretch): Generator<TopRow> {
    for (const [i, text] of texts.entries()) {
      const node = rowIn(text);
      if (isFirst && text.trim() !== "") {
        if (/^\s*(?:\[|\{\s*$)/.test(text)) throw new Failure(notLines, faultAt(file, { line: first + i, column: 1 }));
        isFirst = false;
      }
      if (node instanceof Unreadable) {
        const message = node.problem.message.replace("this is not JSON", "this line is no whole row");
        const help = `${node.problem.help}, and each row is whole on one line`;
        findings.add(
          { ...node.problem, message, help },
          faultAt(file, locationIn(text, first + i, node.offset, node.offset)),
        );
        noteDamaged(damaged, text);
      } else if (node) yield { node, address: first + i };
    }
  }

  async function* rows() {
    const onRead = (bytes: number) => {
      progress.done += bytes;
    };
    for await (const stretch of linesOf(input, { onRead })) yield rowsOf(stretch);
  }
  return { file, rows: rows(), damaged, progress, lineAt: (line) => line, written: (lines) => readAgain(input, lines) };
}

/** Nothing for a blank line. */
function rowIn(text: string): Node | Unreadable | undefined {
  const parser = new JsonParser(text);
  try {
    const node = parser.isAtEnd ? undefined : parser.value();
    parser.end();
    return node;
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}

async function* linesOf(input: Input, listener?: Listener): AsyncGenerator<Stretch> {
  let [rest, first] = ["", 1];
  try {
    for await (const chunk of textOfInput(input, undefined, listener)) {
      const texts = chunk.split("\n");
      const whole = rest + texts[0];
      if (whole.length > longestRow) {
        const help = "write each row on a line of its own, and move long values to files with externalFiles";
        const problem = { code: "limit-exceeded", message: "this row is longer than 64 MiB", help } as const;
        throw new Failure(problem, faultAt(input.file, { line: first, column: 1 }));
      }
      texts[0] = whole;
      rest = texts.pop() ?? "";
      yield { first, texts };
      first += texts.length;
    }
  } catch (error) {
    if (!(error instanceof InvalidBytes)) throw error;
    throw notUtf8(error, faultAt(input.file, locationIn(rest, first, rest.length, rest.length)));
  }
  yield { first, texts: [rest] };
}

async function readAgain(input: Input, lines: ReadonlySet<number>): Promise<Map<number, WrittenRow>> {
  const found = new Map<number, WrittenRow>();
  try {
    for await (const { first, texts } of linesOf(input)) {
      for (const [i, text] of texts.entries()) {
        const node = lines.has(first + i) ? rowIn(text) : undefined;
        if (!node || node instanceof Unreadable) continue;
        found.set(first + i, { node, locate: ({ start, end }) => locationIn(text, first + i, start, end) });
      }
      if (found.size === lines.size) break;
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
  return found;
}

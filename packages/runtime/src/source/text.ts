import { Failure, type Problem } from "../diagnostics/diagnostic.ts";
import { decodeText } from "./encoding.ts";
import { contentOf, type Input } from "./input.ts";

export interface Listener {
  onRead?(bytes: number): void;
  warn?(problem: Problem): void;
}

export function textOfInput(
  input: Input,
  encoding: string | undefined,
  listener: Listener = {},
): AsyncIterable<string> {
  return decodeText(contentOf(input, listener.onRead), input.decoded ? undefined : encoding, listener.warn);
}

/** The start of a file: enough for a header and some rows. */
export interface Head {
  readonly text: string;
  /** There is no more. */
  readonly whole: boolean;
}

export async function headOf(input: Input, encoding: string | undefined): Promise<Head> {
  let text = "";
  try {
    for await (const chunk of textOfInput(input, encoding)) {
      text += chunk;
      if (text.length > 256 * 1024) return { text, whole: false };
    }
    return { text, whole: true };
  } catch (error) {
    // Reading the rows will come upon it again, and then knows its line.
    if (error instanceof Failure) return { text, whole: false };
    throw error;
  }
}

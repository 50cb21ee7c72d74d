import { Failure, type Location, type Origin, type Position, type Problem } from "../../diagnostics/diagnostic.ts";
import { decode, InvalidBytes } from "../encoding.ts";
import { contentOf, type Input } from "../input.ts";
import { locateCell, locationIn } from "../locate.ts";
import { longestRow, RowScanner, type Rows } from "./rows.ts";
import type { Syntax } from "./spans.ts";

/** An input, and how to read it as rows. */
export interface TextFile {
  readonly input: Input;
  readonly encoding: string | undefined;
  readonly syntax: Syntax;
  /** Lines before the first row. */
  readonly skipLines: number;
}

export interface Listener {
  onRead?(bytes: number): void;
  warn?(problem: Problem): void;
}

export function textOfInput(
  input: Input,
  encoding: string | undefined,
  listener: Listener = {},
): AsyncIterable<string> {
  return decode(contentOf(input, listener.onRead), input.decoded ? undefined : encoding, listener.warn);
}

/** The start of the file: enough for a header and some rows. `whole` if there is no more. */
export async function headOf(input: Input, encoding: string | undefined): Promise<{ text: string; whole: boolean }> {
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

/** The file's rows, a chunk at a time. A fault that leaves the rest unreadable is thrown after the rows before it. */
export async function* rowsOf(file: TextFile, listener?: Listener): AsyncGenerator<Rows> {
  const scanner = new RowScanner(file.syntax, file.skipLines);
  const placeAt = (offset: number) => {
    const location = locationIn(scanner.rest, scanner.line, offset, offset + 1);
    return { origin: { file: file.input.file }, address: location.line, location };
  };
  const refuseLong = (text: string, line: number) => {
    if (text.length * 3 <= longestRow || Buffer.byteLength(text) <= longestRow) return;
    const help = "look for a quote that is never closed, or move long values to files of their own with externalFiles";
    const place = { origin: { file: file.input.file }, address: line, location: locationIn(text, line, 0, 1) };
    throw new Failure({ code: "limit-exceeded", message: "this row is longer than 64 MiB", help }, place);
  };
  const take = (chunk: string, last: boolean) => {
    const rows = scanner.take(chunk, last);
    for (const [i, text] of rows.texts.entries()) refuseLong(text, rows.lines[i]!);
    if (scanner.rest.length > longestRow) refuseLong(scanner.rest, scanner.line);
    return rows;
  };
  try {
    for await (const chunk of textOfInput(file.input, file.encoding, listener)) yield take(chunk, false);
    yield take("", true);
  } catch (error) {
    if (!(error instanceof InvalidBytes)) throw error;
    scanner.flush();
    yield take("\ufffd", false);
    throw new Failure(error.problem, placeAt(scanner.rest.length - 1));
  }
}

/** Locates cells by reading the file again, as far as the last of them. */
export function originOf(file: TextFile, secret: readonly number[] = []): Origin {
  async function locate(positions: readonly Position[]): Promise<Location[]> {
    const texts = new Map<number, string | undefined>(positions.map(({ address: line }) => [line, undefined]));
    const lastLine = positions.reduce((most, { address: line }) => Math.max(most, line), 0);
    try {
      for await (const rows of rowsOf(file)) {
        for (const [i, line] of rows.lines.entries()) if (texts.has(line)) texts.set(line, rows.texts[i]);
        if ((rows.lines.at(-1) ?? 0) >= lastLine) break;
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
    return positions.map(({ address: line, cell }) => {
      const text = texts.get(line);
      return text === undefined ? { line } : locateCell(text, line, cell, file.syntax, secret);
    });
  }
  return { file: file.input.file, locate };
}

import { Failure, type Location, type Origin, type Position, type Problem } from "../../diagnostics/diagnostic.ts";
import type { Findings } from "../../diagnostics/findings.ts";
import { noteDamaged } from "../damaged.ts";
import { InvalidBytes } from "../encoding.ts";
import type { Input } from "../input.ts";
import { type Block, type Body, blockRows, longestRow, type TextBlock } from "../sheet.ts";
import { type Listener, textOfInput } from "../text.ts";
import { type Discretion, locateCell, locateFault } from "./excerpt.ts";
import type { CsvLayout } from "./layout.ts";
import { scannerFor } from "./rows.ts";
import type { BrokenRow, Scanned, ScannedRow } from "./scanner.ts";
import type { Syntax } from "./syntax.ts";

/** An input, and how to read it as rows. */
export interface CsvFile {
  readonly input: Input;
  readonly encoding: string | undefined;
  readonly syntax: Syntax;
  /** Lines before the first row. */
  readonly skipLines: number;
  /** Set if the file can hold secrets. */
  readonly discretion: Discretion | undefined;
}

/** The file's rows, a chunk at a time. A fault that leaves the rest unreadable is thrown after the rows before it. */
export async function* scan(file: CsvFile, listener?: Listener): AsyncGenerator<Scanned> {
  const scanner = scannerFor(file.syntax, file.skipLines);
  const placeAt = (row: ScannedRow, offset: number) => {
    const location = locateFault(row, offset, file.discretion);
    return { origin: { file: file.input.file }, address: location.line, location };
  };
  const refuseLong = (row: ScannedRow) => {
    if (row.text.length * 3 <= longestRow || Buffer.byteLength(row.text) <= longestRow) return;
    const help = "look for a quote that is never closed, or move long values to files of their own with externalFiles";
    throw new Failure({ code: "limit-exceeded", message: "this row is longer than 64 MiB", help }, placeAt(row, 0));
  };
  const unfinished = () => ({ text: scanner.rest, line: scanner.line });
  const take = (chunk: string, last: boolean) => {
    const rows = scanner.take(chunk, last);
    for (const row of rows.sound) refuseLong(row);
    if (scanner.rest.length > longestRow) refuseLong(unfinished());
    return rows;
  };
  try {
    for await (const chunk of textOfInput(file.input, file.encoding, listener)) yield take(chunk, false);
    yield take("", true);
  } catch (error) {
    if (!(error instanceof InvalidBytes)) throw error;
    scanner.flush();
    yield take("\ufffd", false);
    throw new Failure(
      file.discretion ? error.problem : error.withSample,
      placeAt(unfinished(), scanner.rest.length - 1),
    );
  }
}

/** Turns a file's chunks of rows into blocks. It notes the rows that it cannot use in `damaged`. */
export type ToBlocks = (chunks: AsyncIterable<Scanned>, damaged: string[]) => AsyncIterable<Block>;

/** Reads the file as its blocks are asked for, and keeps count of the bytes. */
export function bodyOf(file: CsvFile, findings: Findings, toBlocks: ToBlocks): Body {
  const damaged: string[] = [];
  const progress = { total: file.input.size, done: 0 };
  const listener = {
    onRead(bytes: number) {
      progress.done += bytes;
    },
    warn: (problem: Problem) => findings.add(problem, { origin: file.input }),
  };
  return { blocks: toBlocks(scan(file, listener), damaged), damaged, progress };
}

export function* textBlocks(rows: readonly ScannedRow[], layout: CsvLayout): Generator<TextBlock> {
  for (let from = 0; from < rows.length; from += blockRows) {
    const some = rows.slice(from, from + blockRows);
    yield { layout, texts: some.map(({ text }) => text), addresses: some.map(({ line }) => line) };
  }
}

export function reportBroken(row: BrokenRow, file: CsvFile, damaged: string[], findings: Findings): void {
  const location = locateFault(row, row.offset, file.discretion);
  findings.add(row.problem, { origin: file.input, address: row.line, location });
  noteDamaged(damaged, row.text);
}

/** Locates cells by reading the file again, as far as the last of them. */
export function originOf(file: CsvFile): Origin {
  async function locate(positions: readonly Position[]): Promise<Location[]> {
    const texts = new Map<number, string | undefined>(positions.map(({ address: line }) => [line, undefined]));
    const lastLine = positions.reduce((most, { address: line }) => Math.max(most, line), 0);
    try {
      for await (const { sound } of scan(file)) {
        for (const { text, line } of sound) if (texts.has(line)) texts.set(line, text);
        if ((sound.at(-1)?.line ?? 0) >= lastLine) break;
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
    return positions.map(({ address: line, cell }) => {
      const text = texts.get(line);
      return text === undefined ? { line } : locateCell({ text, line }, cell, file.syntax, file.discretion);
    });
  }
  return { file: file.input.file, locate };
}

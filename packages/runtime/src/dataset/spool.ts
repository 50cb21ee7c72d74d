import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Cell } from "./cell.ts";

/** One column's cells in one batch of rows. */
export type Chunk = () => Cell[];

export type Packed = string | Float64Array | Int32Array;

/** Numbers stay binary, and plain texts are joined. Both are quicker to make and to read than JSON, which the rest are. */
export function packed(cells: readonly Cell[]): Packed {
  return (typeof cells[0] === "number" ? asNumbers(cells) : asText(cells)) ?? JSON.stringify(cells);
}

function asNumbers(cells: readonly Cell[]): Packed | undefined {
  const numbers = new Float64Array(cells.length);
  let areIntegers = true;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (typeof cell !== "number") return undefined;
    numbers[i] = cell;
    areIntegers &&= (cell | 0) === cell;
  }
  return areIntegers ? new Int32Array(numbers) : numbers;
}

function asText(cells: readonly Cell[]): Packed | undefined {
  for (const cell of cells) if (typeof cell !== "string") return undefined;
  const text = `\0${cells.join("\0")}`;
  let count = 0;
  for (let at = 0; at >= 0; at = text.indexOf("\0", at + 1)) count++;
  return count === cells.length && text.isWellFormed() ? text : undefined;
}

export function bytesIn(cells: Packed): number {
  return typeof cells === "string" ? cells.length : cells.byteLength;
}

/** One chunk with the cells of several. */
export function joined(chunks: readonly Chunk[]): Chunk {
  return chunks.length === 1 ? chunks[0]! : () => ([] as Cell[]).concat(...chunks.map((chunk) => chunk()));
}

function unpacked(cells: Packed): Cell[] {
  if (typeof cells === "string") return cells[0] === "\0" ? cells.slice(1).split("\0") : JSON.parse(cells);
  const numbers = new Array<number>(cells.length);
  for (let i = 0; i < cells.length; i++) numbers[i] = cells[i]!;
  return numbers;
}

/**
 * Keeps checked cells, `packed` or as JSON, in memory up to a budget and then in a temporary file. So each seed file is parsed
 * once, and what is written is what was checked even if the file changes meanwhile.
 */
export class Spool {
  #budget: number;
  #file: { descriptor: number; folder: string; size: number } | undefined;

  constructor(budget = 16 * 2 ** 20) {
    this.#budget = budget;
  }

  keep(cells: Packed): Chunk {
    this.#budget -= bytesIn(cells);
    if (this.#budget < 0) {
      try {
        return this.#spill(cells);
      } catch {
        // A read-only or full disk leaves memory.
        this.#budget = Number.POSITIVE_INFINITY;
      }
    }
    return held(cells);
  }

  /** Makes every chunk outlast `close`. False if it is too late for that. */
  stayInMemory(): boolean {
    if (!this.#file) this.#budget = Number.POSITIVE_INFINITY;
    return !this.#file;
  }

  close(): void {
    if (!this.#file) return;
    closeSync(this.#file.descriptor);
    rmSync(this.#file.folder, { recursive: true, force: true });
    this.#file = undefined;
  }

  #spill(cells: Packed): Chunk {
    this.#file ??= openNameless();
    const { descriptor, size: position } = this.#file;
    const isText = typeof cells === "string";
    const bytes = isText ? scratchOf(Buffer.byteLength(cells)) : Buffer.from(cells.buffer);
    const length = isText ? bytes.write(cells) : bytes.length;
    for (let done = 0; done < length; ) done += writeSync(descriptor, bytes, done, length - done, position + done);
    this.#file.size += length;
    return reader(descriptor, position, length, isText ? undefined : cells.BYTES_PER_ELEMENT);
  }
}

function held(cells: Packed): Chunk {
  return () => unpacked(cells);
}

/** Shared, because a buffer for each chunk piles up outside the heap, where it prompts no collection. */
let scratch = Buffer.alloc(0);

function scratchOf(length: number): Buffer {
  if (scratch.length < length) scratch = Buffer.allocUnsafeSlow(length);
  return scratch;
}

/** `width` is that of each number, in bytes. */
function reader(descriptor: number, position: number, length: number, width: number | undefined): Chunk {
  return () => {
    const bytes = scratchOf(length);
    readSync(descriptor, bytes, 0, length, position);
    if (width === undefined) return unpacked(bytes.toString("utf8", 0, length));
    return unpacked(new (width === 4 ? Int32Array : Float64Array)(bytes.buffer as ArrayBuffer, 0, length / width));
  };
}

function openNameless() {
  const folder = mkdtempSync(path.join(tmpdir(), "seedbed-"));
  const descriptor = openSync(path.join(folder, "cells"), "w+", 0o600);
  // Without its name, the file cannot outlast a killed process. Windows keeps an open file's name.
  if (process.platform !== "win32") rmSync(folder, { recursive: true });
  return { descriptor, folder, size: 0 };
}

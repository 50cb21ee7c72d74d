import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { Cell } from "./cell.ts";

/** One column's cells in one batch of rows. */
export type Chunk = () => Cell[];

/** Cells as one text. Plain texts are joined, which is quicker to split than JSON is to parse; the rest are JSON. */
export function packed(cells: readonly Cell[]): string {
  const arePlain = cells.length > 0 && cells.every((cell) => typeof cell === "string" && !cell.includes("\0"));
  const joined = arePlain ? `\0${cells.join("\0")}` : undefined;
  return joined?.isWellFormed() ? joined : JSON.stringify(cells);
}

function unpacked(text: string): Cell[] {
  return text[0] === "\0" ? text.slice(1).split("\0") : JSON.parse(text);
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

  keep(text: string): Chunk {
    this.#budget -= text.length;
    if (this.#budget < 0) {
      try {
        return this.#spill(text);
      } catch {
        // A read-only or full disk leaves memory.
        this.#budget = Number.POSITIVE_INFINITY;
      }
    }
    return held(text);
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

  #spill(text: string): Chunk {
    this.#file ??= openNameless();
    const { descriptor, size: position } = this.#file;
    const bytes = scratchOf(Buffer.byteLength(text));
    const length = bytes.write(text);
    for (let done = 0; done < length; ) done += writeSync(descriptor, bytes, done, length - done, position + done);
    this.#file.size += length;
    return reader(descriptor, position, length);
  }
}

function held(text: string): Chunk {
  return () => unpacked(text);
}

/** Shared, because a buffer for each chunk piles up outside the heap, where it prompts no collection. */
let scratch = Buffer.alloc(0);

function scratchOf(length: number): Buffer {
  if (scratch.length < length) scratch = Buffer.allocUnsafe(length);
  return scratch;
}

function reader(descriptor: number, position: number, length: number): Chunk {
  return () => {
    const bytes = scratchOf(length);
    readSync(descriptor, bytes, 0, length, position);
    return unpacked(bytes.toString("utf8", 0, length));
  };
}

function openNameless() {
  const folder = mkdtempSync(path.join(tmpdir(), "seedbed-"));
  const descriptor = openSync(path.join(folder, "cells"), "w+", 0o600);
  // Without its name, the file cannot outlast a killed process. Windows keeps an open file's name.
  if (process.platform !== "win32") rmSync(folder, { recursive: true });
  return { descriptor, folder, size: 0 };
}

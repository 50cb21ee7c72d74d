import { type Cell, isGap } from "../dataset/cell.ts";
import { batchesIn, type Part } from "../dataset/part.ts";

/**
 * True if no two rows agree at these paths; false if some may. It compares 52-bit hashes, a batch of cells at a time,
 * so the usual case needs no index and keeps no key in memory.
 */
export function surelyDistinct(parts: readonly Part[], paths: readonly string[]): boolean {
  const seen = new HashSet(parts.reduce((total, { rows }) => total + rows.size, 0));
  for (const part of parts) {
    const columns = paths.map((path) => part.columns.find((column) => column.path === path));
    if (!columns.every((column) => column !== undefined)) return false;
    for (const batch of batchesIn(part)) {
      if (!seen.addAll(hashesOf(columns.map(batch.cells), batch.rows.length))) return false;
    }
  }
  return true;
}

/** A hash above zero for each row that has all its cells. */
function hashesOf(columns: readonly Cell[][], rows: number): Float64Array {
  const hashes = new Float64Array(rows);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    let high = 0x811c9dc5 | 0;
    let low = 0x9e3779b9 | 0;
    let known = true;
    for (const column of columns) {
      const cell = column[row]!;
      known &&= !isGap(cell);
      const text = String(cell);
      for (let i = 0; i <= text.length; i++) {
        const code = i < text.length ? text.charCodeAt(i) : 0xffff;
        high = Math.imul(high ^ code, 0x01000193);
        low = Math.imul(low ^ code, 0x5bd1e995) ^ (low >>> 15);
      }
    }
    if (known) hashes[count++] = (low >>> 12) * 2 ** 32 + (high >>> 0) + 1;
  }
  return hashes.subarray(0, count);
}

/** A table with open addressing. A `Set` of a million numbers takes several times its memory and its time. */
class HashSet {
  readonly #slots: Float64Array;

  constructor(most: number) {
    this.#slots = new Float64Array(2 ** Math.ceil(Math.log2(1.5 * most + 1)));
  }

  /** False as soon as one of the hashes is in the set already. */
  addAll(hashes: Float64Array): boolean {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (const hash of hashes) {
      let at = hash & mask;
      for (; slots[at] !== 0; at = (at + 1) & mask) if (slots[at] === hash) return false;
      slots[at] = hash;
    }
    return true;
  }
}
